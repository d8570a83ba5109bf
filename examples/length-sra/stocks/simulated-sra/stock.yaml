# SIMULATED. The tables in this folder are drawn from the Length-SRA operating model, scenario VC.
# They say nothing about any real stock.
name: Simulated stock for Length-SRA
origin: simulated
source: Length-SRA operating model, with varying selectivity and a rise and fall in fishing
length_unit: cm
life_history: {linf: 50, k: 0.3, t0: -0.1, m: 0.356675, lmat: 26, lw_a: 3.0e-5, lw_b: 3, max_age: 20}
index: {measure: weight}

# This block turns Length-SRA on, and declares that lengths.csv is the whole catch in numbers.
length_sra:
  variant: authors
  cv_length: 0.08
  sigma_r: 0.6
  sigma_index: 0.1
  log_kappa_prior: [2.303, 0.5]  # mean and sd of ln kappa; ln 10 is the truth
  log_q_prior: [-6.908, 0.2]     # ln 0.001: the index is in tonnes, and catch times weight in kg
