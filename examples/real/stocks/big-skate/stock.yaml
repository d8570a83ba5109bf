name: Big skate, US West Coast
species: Beringraja binoculata
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2019. It is the base run. The files are
  from github.com/iantaylor-NOAA/BigSkate_Doc.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/BigSkate_Doc/4c7144a4566bd2276dcf1759e36ddce5b0cb8d7e/SS/Base_model1/BSKT2019_data.ss
    sha256: 80ed08ec94ea7ed9860a784f74ac5aa9b7d43731ca8f72647e38f95d9bdaae8c
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/BigSkate_Doc/4c7144a4566bd2276dcf1759e36ddce5b0cb8d7e/SS/Base_model1/Report.sso
    sha256: 2f99a6dc6c8b46d5b1ad95568ae5c994c2deb538f86cdb8ffa219d1dc9082301
  fleets: [Fishery_current]
  index: WCGBTS
