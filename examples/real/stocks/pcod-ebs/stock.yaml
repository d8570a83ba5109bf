name: Pacific cod, eastern Bering Sea
species: Gadus macrocephalus
origin: observed
source: >-
  The Alaska Fisheries Science Center's model of 2022, run again in 2023 to compare it with WHAM.
  It is a variant or a repeat of an official model, and not its accepted run. The files are from
  github.com/GiancarloMCorrea/AKWHAM.
ss3:
  data:
    url: https://raw.githubusercontent.com/GiancarloMCorrea/AKWHAM/dad29d98b904690ddd0e7f4683be1973be16904c/SS_models/EBS_pcod/BSPcod22_OCT.dat
    sha256: 1ed6173b7fbabf3efec2e3bf9fee9c7ef9d10b0f6158abeb51bd983a0df86047
  report:
    url: https://raw.githubusercontent.com/GiancarloMCorrea/AKWHAM/dad29d98b904690ddd0e7f4683be1973be16904c/SS_models/EBS_pcod/Report.sso
    sha256: 486a3e2185abeb5fd70be6543ed0b27b39a044507cde5a10169524e603749011
  fleets: [Fishery]
  index: Survey
