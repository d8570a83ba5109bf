# Settings for every stock of this workspace. A stock's own value wins.
# docs/settings.md lists every key.

# With [png, pdf], each figure is also saved as a PDF. A run then takes longer.
figures: {formats: [png]}

# The values below are the defaults.
comparison: {split_year: 1995}

# reference: {spr: 0.3, age_rounding: nearest}
# models:
#   max_changes: 2
#   criterion: aic
#   mleffort: {seasons: 1}
# uncertainty: {draws: 100, seed: 1}
