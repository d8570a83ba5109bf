name: Simulated stock
origin: simulated
length_unit: cm
life_history: {linf: 100, k: 0.2, t0: -0.5, m: 0.2, lmat: 50, lw_a: 1e-5, lw_b: 3, max_age: 20}
lc: 40
format: 1
