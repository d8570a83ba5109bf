# Snakemake applies this to every run.
keep-going: true         # one invalid stock does not stop the others
show-failed-logs: true
scheduler: greedy        # every job takes one core, so there is nothing to optimise
# The job records decide what is current, and the workspace has a lock that a kill releases.
rerun-triggers: mtime
ignore-incomplete: true
nolock: true
max-checksum-file-size: 0   # the records hold the hashes, so Snakemake need not
