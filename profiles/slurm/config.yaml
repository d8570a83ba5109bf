# Used by `meanlength run --slurm`. See docs/slurm.md.
executor: slurm
jobs: 100
latency-wait: 60
slurm-status-command: squeue   # works on clusters without an accounting database too
slurm-init-seconds-before-status-checks: 5

default-resources:
  mem_mb: 1000
  runtime: 10   # minutes

set-resources:
  extract: {mem_mb: 4000, runtime: 10}   # room for ten million length records
  series: {mem_mb: 2000, runtime: 5}
  fit: {mem_mb: 1000, runtime: 10}
  status: {mem_mb: 500, runtime: 5}
  diagnose: {mem_mb: 2000, runtime: 30}
  equilibrium: {mem_mb: 1000, runtime: 5}
  length_sra: {mem_mb: 1000, runtime: 30}
  complex_fit: {mem_mb: 1000, runtime: 30}
  compare: {mem_mb: 1000, runtime: 5}
  stock_figures: {mem_mb: 1000, runtime: 5}
  stock_report: {mem_mb: 1000, runtime: 5}
  complex_figures: {mem_mb: 1000, runtime: 5}
  complex_report: {mem_mb: 1000, runtime: 5}
  comparison_figures: {mem_mb: 2000, runtime: 15}
  comparison_report: {mem_mb: 2000, runtime: 5}
  study_chunk: {mem_mb: 1000, runtime: 20}
  study_summary: {mem_mb: 4000, runtime: 10}
  study_figures: {mem_mb: 1000, runtime: 10}
  study_report: {mem_mb: 1000, runtime: 5}

# Most jobs take seconds, so each stock, complex and closing stage is one submission.
groups:
  extract: stock
  series: stock
  fit: stock
  status: stock
  diagnose: stock
  equilibrium: stock
  length_sra: stock
  stock_figures: stock
  stock_report: stock
  complex_fit: complex
  complex_figures: complex
  complex_report: complex
  comparison_figures: index
  comparison_report: index
  study_summary: study
  study_figures: study
  study_report: study
