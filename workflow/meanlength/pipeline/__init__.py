"""Steps, jobs and scheduling: all that knows of Snakemake."""
