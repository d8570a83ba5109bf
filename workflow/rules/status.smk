rule status:
    """Select among the fits, find the reference point, and compute F/FMSY."""
    input:
        after("fit"),
    output:
        report(
            "results/stocks/{stock}/selection.csv",
            caption="../report/selection.rst",
            category="Stocks",
            subcategory="{stock}",
            labels={"content": "Model selection"},
        ),
        "results/stocks/{stock}/reference.json",
        report(
            "results/stocks/{stock}/mortality.csv",
            caption="../report/mortality.rst",
            category="Stocks",
            subcategory="{stock}",
            labels={"content": "Mortality by year"},
        ),
        "results/stocks/{stock}/status.csv",
        record("status", "{stock}"),
    log:
        "logs/status/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} status {wildcards.stock:q} 2> {log:q}"


rule diagnose:
    """Compute intervals, Monte Carlo draws, diagnostics and the checklist."""
    input:
        after("status", "length_sra"),
    output:
        "results/stocks/{stock}/intervals.csv",
        "results/stocks/{stock}/verdict.csv",
        report(
            "results/stocks/{stock}/checks.csv",
            caption="../report/checks.rst",
            category="Stocks",
            subcategory="{stock}",
            labels={"content": "Checklist"},
        ),
        record("diagnose", "{stock}"),
    log:
        "logs/diagnose/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} diagnose {wildcards.stock:q} 2> {log:q}"


rule compare:
    """Compare the models across all stocks."""
    input:
        after("status"),
    output:
        report(
            "results/comparison/status.csv",
            caption="../report/status.rst",
            category="Comparison",
            labels={"content": "Terminal status"},
        ),
        report(
            "results/comparison/overfishing.csv",
            caption="../report/overfishing.rst",
            category="Comparison",
            labels={"content": "Years of overfishing"},
        ),
        record("compare"),
    log:
        "logs/compare.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} compare 2> {log:q}"
