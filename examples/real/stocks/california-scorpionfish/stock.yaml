name: California scorpionfish
species: Scorpaena guttata
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2017. It is the base run. The files are
  from github.com/melissamonk-NOAA/CaScorp2017.
ss3:
  data:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/CaScorp2017/7a75c0fb7d4acccec207df9bfe8e1a1b387eba30/SS/Base_model1/scor1.dat
    sha256: 66dfc1fcef991d97701505bf8f868876437139114be2d16409628b4c4d534254
  report:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/CaScorp2017/7a75c0fb7d4acccec207df9bfe8e1a1b387eba30/SS/Base_model1/Report.sso
    sha256: ac70421badb4632d032f2a502c02f0003c254e7711e6aae17df9a7b9a8817b63
  fleets: [RecPC]
  index: RecPC
