# SIMULATED. The tables in this folder are drawn from an operating model (`meanlength simulate`).
# They say nothing about the real stock. Life history, size limits, fleet and years are those of
# Huynh (2017), Tables 5.1-5.3.
name: Cobia, Gulf of Mexico
species: Rachycentron canadum
origin: simulated
source: Simulated stand-in for the Recreational fleet
length_unit: cm
life_history: {linf: 128.1, k: 0.42, t0: -0.53, m: 0.38, lmat: 70, lw_a: 9.6e-06, lw_b: 3.03, max_age: 11}
lc: mode
size_limits:
- {from: 1985, to: 2011, length: 83.8}
lengths: {bins: midpoint, fleet: Recreational}
index: {measure: number}
assessment: {model: simulated truth, f_reference: 1.1648}
models:
  mleffort: {seasons: 12}
