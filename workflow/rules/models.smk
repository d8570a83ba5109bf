rule fit:
    """Fit ML and MLCR with each number of changes, and MLeffort."""
    input:
        after("series"),
    output:
        "results/stocks/{stock}/fits/ml_k0.json",
        "results/stocks/{stock}/fits/mlcr_k0.json",
        "results/stocks/{stock}/fits/mleffort.json",
        record("fit", "{stock}"),
    log:
        "logs/fit/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} fit {wildcards.stock:q} 2> {log:q}"


rule equilibrium:
    """Fit catch curves, Beverton-Holt and LB-SPR to each year."""
    input:
        after("series"),
    output:
        "results/stocks/{stock}/equilibrium.csv",
        "results/stocks/{stock}/equilibrium.json",
        "results/stocks/{stock}/equilibrium_predicted.csv",
        record("equilibrium", "{stock}"),
    log:
        "logs/equilibrium/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} equilibrium {wildcards.stock:q} 2> {log:q}"


rule length_sra:
    """Fit Length-SRA, for a stock that asks for it."""
    input:
        after("extract"),
    output:
        "results/stocks/{stock}/length_sra.csv",
        record("length_sra", "{stock}"),
    log:
        "logs/length_sra/{stock}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} length_sra {wildcards.stock:q} 2> {log:q}"


rule complex_fit:
    """Fit the multispecies models to the stocks of one complex."""
    input:
        after("series"),
    output:
        "results/complexes/{complex}/selection.csv",
        record("complex_fit", "{complex}"),
    log:
        "logs/complex_fit/{complex}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} complex_fit {wildcards.complex:q} 2> {log:q}"
