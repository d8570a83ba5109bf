# Most of these stocks recruit through the year. See docs/mean-length.md.
models:
  mleffort: {seasons: 12}
figures: {formats: [png]}
