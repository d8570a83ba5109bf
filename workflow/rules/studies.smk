STUDY_TABLES = {
    "mlcr": "searches correlations runs example",
    "length-methods": "cells medians selectivity example length_frequencies growth_error",
    "length-sra": "designs wrong_linf fits vulnerability wrong_linf_exploitation",
}


rule study_chunk:
    """Simulate and fit one seeded range of replicates."""
    input:
        by_content("study_chunk"),
    output:
        "results/studies/{study}/chunks/{chunk}.csv",
        record("study_chunk", "{study}/{chunk}"),
    log:
        "logs/study_chunk/{study}/{chunk}.log",
    params:
        step=STEP,
    shell:
        "{params.step:q} study_chunk {wildcards.study:q}/{wildcards.chunk:q} 2> {log:q}"


rule study_summary:
    """Summarise all the replicates of a study."""
    input:
        by_content(
            "study_summary",
            expand(
                "results/studies/{{study}}/chunks/{chunk}.csv", chunk=PLAN.chunks
            ),
        ),
    output:
        "results/studies/{study}/summary.csv",
        "results/studies/{study}/study.json",
        expand(
            "results/studies/{{study}}/{table}.csv",
            table=STUDY_TABLES.get(PLAN.study, "").split(),
        ),
        record("study_summary", "{study}"),
    log:
        "logs/study_summary/{study}.log",
    group:
        "study"
    params:
        step=STEP,
        replicates=PLAN.replicates,
    shell:
        "{params.step:q} study_summary {wildcards.study:q} {params.replicates} 2> {log:q}"


rule study_figures:
    """Draw a study's figures."""
    input:
        by_content("study_figures", rules.study_summary.output),
    output:
        "reports/figures/studies/{study}/figures.json",
        record("study_figures", "{study}"),
    log:
        "logs/study_figures/{study}.log",
    group:
        "study"
    params:
        step=STEP,
    shell:
        "{params.step:q} study_figures {wildcards.study:q} 2> {log:q}"


rule study_report:
    """Run the study's notebook and export it to HTML."""
    input:
        by_content(
            "study_report",
            rules.study_summary.output,
            "reports/figures/studies/{study}/figures.json",
        ),
    output:
        report(
            "reports/studies/{study}.html",
            caption="../report/study.rst",
            category="Simulation studies",
            subcategory="{study}",
            labels=RUN.labels("Report"),
        ),
        "reports/studies/{study}.ipynb",
        record("study_report", "{study}"),
    log:
        "logs/study_report/{study}.log",
    group:
        "study"
    params:
        step=STEP,
    shell:
        "{params.step:q} study_report {wildcards.study:q} 2> {log:q}"
