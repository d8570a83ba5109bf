# SIMULATED. The tables in this folder are drawn from an operating model (`meanlength simulate`).
# They say nothing about the real stock. Life history, size limits, fleet and years are those of
# Huynh (2017), Tables 5.1-5.3.
name: Greater amberjack, Gulf of Mexico
species: Seriola dumerili
origin: simulated
source: Simulated stand-in for the Charter/Private fleet
length_unit: cm
life_history: {linf: 143.6, k: 0.18, t0: -0.95, m: 0.28, lmat: 90, lw_a: 7.0e-05, lw_b: 2.63, max_age: 15}
lc: mode
size_limits:
- {from: 1990, to: 2007, length: 71.1}
- {from: 2008, to: 2012, length: 76.2}
lengths: {bins: midpoint, fleet: Charter/Private}
index: {measure: number}
assessment: {model: simulated truth, f_reference: 0.2497}
models:
  mleffort: {seasons: 12}
