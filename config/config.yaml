# Settings for every stock of this workspace. A stock's own value wins.
# The values shown are the defaults; docs/settings.md lists every key.

comparison: {split_year: 1995}

# reference: {spr: 0.3, age_rounding: nearest}
# models:
#   max_changes: 2
#   criterion: aic
#   mleffort: {seasons: 1}
# uncertainty: {draws: 100, seed: 1}
