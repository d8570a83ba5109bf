# SIMULATED. The tables in this folder are drawn from an operating model (`meanlength simulate`).
# They say nothing about the real stock. Life history, size limits, fleet and years are those of
# Huynh (2017), Tables 5.1-5.3.
name: Cobia, US Atlantic
species: Rachycentron canadum
origin: simulated
source: Simulated stand-in for the Recreational fleet
length_unit: cm
life_history: {linf: 132.4, k: 0.27, t0: -0.47, m: 0.26, lmat: 70, lw_a: 2.0e-09, lw_b: 3.28, max_age: 16}
lc: mode
size_limits:
- {from: 1985, to: 2011, length: 83.8}
lengths: {bins: midpoint, fleet: Recreational}
index: {measure: number}
assessment: {model: simulated truth, f_reference: 1.1126}
models:
  mleffort: {seasons: 12}
