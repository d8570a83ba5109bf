# SIMULATED. The tables in this folder are drawn from an operating model (`meanlength simulate`).
# They say nothing about the real stock. Life history, size limits, fleet and years are those of
# Huynh (2017), Tables 5.1-5.3.
name: Spanish mackerel, Gulf of Mexico
species: Scomberomorus maculatus
origin: simulated
source: Simulated stand-in for the Recreational fleet
length_unit: cm
life_history: {linf: 56.0, k: 0.61, t0: -0.5, m: 0.38, lmat: 31, lw_a: 1.5e-05, lw_b: 2.86, max_age: 11}
lc: mode
size_limits:
- {from: 1993, to: 2011, length: 30.5}
lengths: {bins: midpoint, fleet: Recreational}
index: {measure: number}
assessment: {model: simulated truth, f_reference: 0.6724}
models:
  mleffort: {seasons: 12}
