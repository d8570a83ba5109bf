# Most of these stocks recruit through the year. See docs/methods/mleffort.md.
models:
  mleffort: {seasons: 12}
