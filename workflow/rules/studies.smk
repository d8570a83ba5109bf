rule study_chunk:
    """Simulate and fit one seeded range of replicates."""
    output:
        "results/studies/{study}/chunks/{chunk}.csv",
        record("study_chunk", "{study}/{chunk}"),
    log:
        "logs/study_chunk/{study}/{chunk}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} study_chunk {wildcards.study}/{wildcards.chunk} 2> {log:q}"


rule study_summary:
    """Summarise all the replicates of a study."""
    input:
        after("study_chunk"),
    output:
        "results/studies/{study}/summary.csv",
        record("study_summary", "{study}"),
    log:
        "logs/study_summary/{study}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
        replicates=PLAN.replicates,
    shell:
        "{params.step} study_summary {wildcards.study} {params.replicates} 2> {log:q}"


rule study_figures:
    """Draw a study's figures."""
    input:
        after("study_summary"),
    output:
        "reports/figures/studies/{study}/figures.json",
        record("study_figures", "{study}"),
    log:
        "logs/study_figures/{study}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} study_figures {wildcards.study} 2> {log:q}"


rule study_report:
    """Run the study's notebook and export it to HTML."""
    input:
        after("study_figures"),
    output:
        report(
            "reports/studies/{study}.html",
            caption="../report/study.rst",
            category="Simulation studies",
            subcategory="{study}",
            labels={"content": "Report"},
        ),
        "reports/studies/{study}.ipynb",
        record("study_report", "{study}"),
    log:
        "logs/study_report/{study}.log",
    conda:
        ENVIRONMENT
    params:
        step=STEP,
    shell:
        "{params.step} study_report {wildcards.study} 2> {log:q}"
