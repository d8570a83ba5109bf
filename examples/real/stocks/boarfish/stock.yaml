name: Boarfish, ICES subareas 6-8
species: Capros aper
origin: observed
source: >-
  A model of the kind that ICES uses, repeated by others in 2026. It is a repeated run, and not
  the accepted one. The files are from github.com/laurieKell/sstruth.
ss3:
  data:
    url: https://raw.githubusercontent.com/laurieKell/sstruth/5019d56208f10002188413f5881bee15d01e87de/data/ss3/boc/data_echo.ss_new
    sha256: 212cc3513326fe88288ac68e984b93d87250a0e96cd4c2bfa5c7d3c16d4a9080
  report:
    url: https://raw.githubusercontent.com/laurieKell/sstruth/5019d56208f10002188413f5881bee15d01e87de/data/ss3/boc/Report.sso
    sha256: 47e269997871dcf68fdf160f76591284d2caaf6caa5115c26c666f09d4ec9ea0
  fleets: [Fleet]
  index: IBTS
