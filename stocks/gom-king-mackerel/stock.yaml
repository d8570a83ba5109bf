# SIMULATED. The tables in this folder are drawn from an operating model (`meanlength simulate`).
# They say nothing about the real stock. Life history, size limits, fleet and years are those of
# Huynh (2017), Tables 5.1-5.3.
name: King mackerel, Gulf of Mexico
species: Scomberomorus cavalla
origin: simulated
source: Simulated stand-in for the Headboat fleet
length_unit: cm
life_history: {linf: 128.9, k: 0.12, t0: -4.08, m: 0.17, lmat: 58, lw_a: 7.3e-06, lw_b: 3.01, max_age: 24}
lc: mode
size_limits:
- {from: 1990, to: 1991, length: 30.5}
- {from: 1992, to: 1999, length: 50.8}
- {from: 2000, to: 2012, length: 61.0}
lengths: {bins: midpoint, fleet: Headboat}
index: {measure: number}
assessment: {model: simulated truth, f_reference: 0.6426}
models:
  mleffort: {seasons: 12}
