# Real data, from a Stock Synthesis run of NOAA's Southeast Fisheries Science Center, a US government work.
# The life history, the size limits and Lc follow Huynh (2017). docs/six-stocks.md names the file.
# The copy was made by IRD. It says that its Creative Commons licence is still to be agreed with NOAA and IRD.
name: Greater amberjack, Gulf of Mexico
species: Seriola dumerili
origin: observed
source: Southeast Fisheries Science Center (NOAA Fisheries), Stock Synthesis run with data to 2015, cut here to 2012. The mean-length models use the charter and private fleet
caveats:
  - The source has no sample sizes. Every year has a placeholder of 100 fish, so the years weigh equally.
  - The source has no reference point. The assessment's F is an exploitation rate, and 0.232 is that rate extrapolated to an SPR of 30%.
  - The catch is not split by fleet. The catch-and-length model finds less fishing here than the assessment does.
length_unit: cm
life_history: {linf: 143.6, k: 0.18, t0: -0.95, m: 0.28, lmat: 90, lw_a: 7.0e-5, lw_b: 2.63, max_age: 15}
lc: 77.5
size_limits: [{from: 1990, to: 2007, length: 71.1}, {from: 2008, to: 2012, length: 76.2}]
lengths: {bins: lower, by: fleet, main: Charter/Private, fleet: Charter/Private}
index: {by: survey, main: Charter/Private}
assessment: {model: Stock Synthesis, f_reference: 0.232, reference_name: an extrapolated exploitation rate, spr_target: 0.3}
models:
  mleffort: {seasons: 12}
