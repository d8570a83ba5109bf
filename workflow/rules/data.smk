rule fetch:
    """Retrieve a pinned assessment file and check its hash."""
    localrule: True  # a cluster's nodes often have no network
    input:
        by_content("fetch"),
    output:
        ".meanlength/downloads/{sha256}",
        record("fetch", "{sha256}"),
    log:
        "logs/fetch/{sha256}.log",
    params:
        step=STEP,
    shell:
        "{params.step:q} fetch {wildcards.sha256:q} 2> {log:q}"


rule extract:
    """Read and validate one stock's folder. Any other tables that it has go to data/ too."""
    input:
        by_content("extract", RUN.raw_files, pinned_files),
    output:
        "results/stocks/{stock}/data/stock.json",
        "results/stocks/{stock}/data/lengths.csv",
        record("extract", "{stock}"),
    log:
        "logs/extract/{stock}.log",
    group:
        RUN.group_of_extract
    params:
        step=STEP,
    shell:
        "{params.step:q} extract {wildcards.stock:q} 2> {log:q}"


rule series:
    """Choose Lc, and compute the annual mean lengths and sample sizes."""
    input:
        by_content(
            "series",
            "results/stocks/{stock}/data/stock.json",
            "results/stocks/{stock}/data/lengths.csv",
        ),
    output:
        "results/stocks/{stock}/lc.json",
        "results/stocks/{stock}/series.csv",
        "results/stocks/{stock}/composition.csv",
        record("series", "{stock}"),
    log:
        "logs/series/{stock}.log",
    group:
        "stock"
    params:
        step=STEP,
    shell:
        "{params.step:q} series {wildcards.stock:q} 2> {log:q}"
