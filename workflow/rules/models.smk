rule fit:
    """Fit every estimator. Further candidates, such as ml_k1.json, go to fits/ too."""
    input:
        by_content(
            "fit",
            "results/stocks/{stock}/data/stock.json",
            "results/stocks/{stock}/data/lengths.csv",
            "results/stocks/{stock}/lc.json",
            "results/stocks/{stock}/series.csv",
        ),
    output:
        FITS,
        record("fit", "{stock}"),
    log:
        "logs/fit/{stock}.log",
    group:
        "stock"
    params:
        step=STEP,
    shell:
        "{params.step:q} fit {wildcards.stock:q} 2> {log:q}"


rule equilibrium:
    """Fit catch curves, Beverton-Holt and LB-SPR to each year."""
    input:
        by_content(
            "equilibrium",
            "results/stocks/{stock}/data/stock.json",
            "results/stocks/{stock}/composition.csv",
        ),
    output:
        "results/stocks/{stock}/equilibrium.csv",
        "results/stocks/{stock}/equilibrium.json",
        "results/stocks/{stock}/equilibrium_predicted.csv",
        record("equilibrium", "{stock}"),
    log:
        "logs/equilibrium/{stock}.log",
    group:
        "stock"
    params:
        step=STEP,
    shell:
        "{params.step:q} equilibrium {wildcards.stock:q} 2> {log:q}"


rule length_sra:
    """Fit Length-SRA, for a stock that asks for it."""
    input:
        by_content(
            "length_sra",
            "results/stocks/{stock}/data/stock.json",
            "results/stocks/{stock}/data/lengths.csv",
        ),
    output:
        "results/stocks/{stock}/length_sra.csv",
        "results/stocks/{stock}/length_sra/fit.json",
        "results/stocks/{stock}/length_sra/parameters.csv",
        "results/stocks/{stock}/length_sra/at_length.csv",
        "results/stocks/{stock}/length_sra/at_age.csv",
        "results/stocks/{stock}/length_sra/starts.csv",
        "results/stocks/{stock}/length_sra/checks.csv",
        "results/stocks/{stock}/length_sra/sensitivity.csv",
        "results/stocks/{stock}/length_sra/sensitivity_depletion.csv",
        record("length_sra", "{stock}", when=lambda stock: stock.length_sra),
    log:
        "logs/length_sra/{stock}.log",
    group:
        "stock"
    params:
        step=STEP,
    shell:
        "{params.step:q} length_sra {wildcards.stock:q} 2> {log:q}"


rule advice:
    """Compute the ICES length indicators. A stock with an advice block gets advice.json too."""
    input:
        by_content(
            "advice",
            "results/stocks/{stock}/data/stock.json",
            "results/stocks/{stock}/data/lengths.csv",
        ),
    output:
        "results/stocks/{stock}/indicators.csv",
        record("advice", "{stock}"),
    log:
        "logs/advice/{stock}.log",
    group:
        "stock"
    params:
        step=STEP,
    shell:
        "{params.step:q} advice {wildcards.stock:q} 2> {log:q}"


rule complex_fit:
    """Fit the multispecies models to the stocks of one complex. The fits go to fits/."""
    input:
        by_content(
            "complex_fit",
            of_each_stock("data/stock.json", "data/lengths.csv", "lc.json", "series.csv"),
        ),
    output:
        "results/complexes/{complex}/complex.json",
        "results/complexes/{complex}/stocks.csv",
        "results/complexes/{complex}/selection.csv",
        "results/complexes/{complex}/estimates.csv",
        "results/complexes/{complex}/predicted.csv",
        "results/complexes/{complex}/profile.csv",
        "results/complexes/{complex}/sensitivity.csv",
        "results/complexes/{complex}/modal_lengths.csv",
        "results/complexes/{complex}/z_against_lc.csv",
        record("complex_fit", "{complex}"),
    log:
        "logs/complex_fit/{complex}.log",
    group:
        "complex"
    params:
        step=STEP,
    shell:
        "{params.step:q} complex_fit {wildcards.complex:q} 2> {log:q}"
