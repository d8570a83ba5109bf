"""Arrays to estimates: no files, no plots, no Snakemake."""
