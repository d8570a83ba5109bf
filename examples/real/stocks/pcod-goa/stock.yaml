name: Pacific cod, Gulf of Alaska
species: Gadus macrocephalus
origin: observed
source: >-
  The Alaska Fisheries Science Center's model of 2022, run again in 2023 to compare it with WHAM.
  It is a variant or a repeat of an official model, and not its accepted run. The files are from
  github.com/GiancarloMCorrea/AKWHAM.
ss3:
  data:
    url: https://raw.githubusercontent.com/GiancarloMCorrea/AKWHAM/dad29d98b904690ddd0e7f4683be1973be16904c/SS_models/GOA_pcod/GOAPcod2022Oct25_wADFG.dat
    sha256: 4156d67a38b2a6473275345ac610b4afb11b475f8770a0c93d55293a9973b331
  report:
    url: https://raw.githubusercontent.com/GiancarloMCorrea/AKWHAM/dad29d98b904690ddd0e7f4683be1973be16904c/SS_models/GOA_pcod/Report.sso
    sha256: 406032b2fcdb4fb577d89656ae7142b53a2a1e042fb4bb5a67519c4625691199
  fleets: [FshTrawl]
  index: LLSrv
