rule stock_figures:
    """Draw one stock's figures."""
    input:
        after("diagnose", "equilibrium"),
    output:
        "reports/figures/stocks/{stock}/figures.json",
        record("stock_figures", "{stock}"),
    log:
        "logs/stock_figures/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} stock_figures {wildcards.stock:q} 2> {log:q}"


rule stock_report:
    """Run the stock's notebook and export it to HTML."""
    input:
        after("stock_figures"),
    output:
        report(
            "reports/stocks/{stock}.html",
            caption="../report/stock.rst",
            category="Stocks",
            subcategory="{stock}",
            labels={"content": "Report"},
        ),
        "reports/stocks/{stock}.ipynb",
        record("stock_report", "{stock}"),
    log:
        "logs/stock_report/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} stock_report {wildcards.stock:q} 2> {log:q}"


rule complex_figures:
    """Draw one complex's figures."""
    input:
        after("complex_fit"),
    output:
        "reports/figures/complexes/{complex}/figures.json",
        record("complex_figures", "{complex}"),
    log:
        "logs/complex_figures/{complex}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} complex_figures {wildcards.complex:q} 2> {log:q}"


rule complex_report:
    """Run the complex's notebook and export it to HTML."""
    input:
        after("complex_figures"),
    output:
        report(
            "reports/complexes/{complex}.html",
            caption="../report/complex.rst",
            category="Complexes",
            subcategory="{complex}",
            labels={"content": "Report"},
        ),
        "reports/complexes/{complex}.ipynb",
        record("complex_report", "{complex}"),
    log:
        "logs/complex_report/{complex}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} complex_report {wildcards.complex:q} 2> {log:q}"


rule comparison_figures:
    """Draw the figures that compare the stocks."""
    priority: 1  # the longest job, which would otherwise run last and alone
    input:
        after("compare", "diagnose", "equilibrium"),
    output:
        "reports/figures/comparison/figures.json",
        record("comparison_figures"),
    log:
        "logs/comparison_figures.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} comparison_figures 2> {log:q}"


rule comparison_report:
    """Run the comparison notebook and export it to HTML."""
    input:
        after("comparison_figures"),
    output:
        report(
            "reports/index.html",
            caption="../report/comparison.rst",
            category="Comparison",
            labels={"content": "Report"},
        ),
        "reports/index.ipynb",
        record("comparison_report"),
    log:
        "logs/comparison_report.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} comparison_report 2> {log:q}"
