name: Shortfin mako, North Atlantic
species: Isurus oxyrinchus
origin: observed
source: >-
  ICCAT's model of 2017 and 2019, run again in 2023 for the package ss3om. It is a variant or a
  repeat of an official model, and not its accepted run. The files are from github.com/flr/ss3om.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/data-raw/sma/data.ss
    sha256: 5d6b3d839166638a8b676de98d39b353e8fbfe82bb9964125a1bd34a769c666f
  report:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/data-raw/sma/Report.sso.gz
    sha256: add84b526d75fde399cd993cc1d576168debf9fcc787e4659fc491c4b598662b
  fleets: [F1_EU_LL]
  index: S5_EU_ESP_LL
# The report has no maturity curve. This is the length at half of the greatest fecundity.
life_history: {lmat: 279}
