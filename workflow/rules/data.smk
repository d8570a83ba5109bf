rule fetch:
    """Retrieve a pinned assessment file and check its hash."""
    localrule: True  # a cluster's nodes often have no network
    output:
        ".meanlength/downloads/{sha256}",
        record("fetch", "{sha256}"),
    log:
        "logs/fetch/{sha256}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} fetch {wildcards.sha256} 2> {log:q}"


rule extract:
    """Read and validate one stock's folder. Its record lists the files that it read."""
    input:
        after("fetch"),
    output:
        "results/stocks/{stock}/data/stock.json",
        record("extract", "{stock}"),
    log:
        "logs/extract/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} extract {wildcards.stock:q} 2> {log:q}"


rule series:
    """Choose Lc, and compute the annual mean lengths and sample sizes."""
    input:
        after("extract"),
    output:
        "results/stocks/{stock}/lc.json",
        "results/stocks/{stock}/series.csv",
        "results/stocks/{stock}/composition.csv",
        record("series", "{stock}"),
    log:
        "logs/series/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} series {wildcards.stock:q} 2> {log:q}"
