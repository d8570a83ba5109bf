name: Common sardine, central-southern Chile
species: Strangomera bentincki
origin: observed
source: >-
  A research model of 2018. The files do not name the stock, so its name is inferred. It is not
  known whether it was accepted. The files are from github.com/claugatic/ssrtools.
ss3:
  data:
    url: https://raw.githubusercontent.com/claugatic/ssrtools/9f9d406df4bb2ca62dd2d66dfdf1e67763ccd942/SS3/Sardina/sardina.dat
    sha256: a3fa6c75b5727db0e7f559b604f82185f0d2cc8193f5b30575ea9d5102ede620
  report:
    url: https://raw.githubusercontent.com/claugatic/ssrtools/9f9d406df4bb2ca62dd2d66dfdf1e67763ccd942/SS3/Sardina/Report.sso
    sha256: 4644a1f99481cd8010e38bac72ddcb4240f3974f25599572fccd4be2a70391f4
  fleets: [FLOTA]
  index: FLOTA
