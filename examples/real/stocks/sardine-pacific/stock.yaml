name: Pacific sardine, northern subpopulation
species: Sardinops sagax
origin: observed
source: >-
  The Pacific Council's model of 2017, repeated by others in 2018. It gives the lengths no weight.
  It is a repeated run, and not the accepted one. The files are from
  github.com/claugatic/ssrtools.
life_history: {lmat: 14.1}
ss3:
  data:
    url: https://raw.githubusercontent.com/claugatic/ssrtools/9f9d406df4bb2ca62dd2d66dfdf1e67763ccd942/SS3/Pacific_Sardine/original/data.ss_new
    sha256: 0e22d3ef0dfc16db75bf47cc067feab2579f69a2a4027056705a576fc65be004
  report:
    url: https://raw.githubusercontent.com/claugatic/ssrtools/9f9d406df4bb2ca62dd2d66dfdf1e67763ccd942/SS3/Pacific_Sardine/original/Report.sso
    sha256: 488c4feb93f0a6d0166df73fb6322587eca919a43652a74d3060e8cd3ae9af1c
  fleets: [PNW]
  index: AT_Survey
