name: Bluefin tuna, East Atlantic and Mediterranean
species: Thunnus thynnus
origin: observed
source: >-
  Run 82 of ICCAT's work in 2017, repeated in 2018 (advice probably came from another model). It
  is not known whether it was accepted. The files are from github.com/laurieKell/xval.
ss3:
  data:
    url: https://raw.githubusercontent.com/laurieKell/xval/251fca9a87bb42baf18397b276b1b65bd4afa690/inputs/ss/run82/base/complex.dat
    sha256: 364ad4d2a2f3820dc02953e378eb7d7e2ac2487d6cb9d0380ff33b64dc079ad1
  report:
    url: https://raw.githubusercontent.com/laurieKell/xval/251fca9a87bb42baf18397b276b1b65bd4afa690/inputs/ss/run82/base/Report.sso
    sha256: fbee52de40a3d2a02bf5d0e4560efb4313e22b7e7fb492af459049c1436dc8bd
  fleets: [LL1]
  index: JPLL_EM
