name: Patagonian toothfish
species: Dissostichus eleginoides
origin: observed
source: >-
  A research model of 2025, for an area that is not confirmed. It is not known whether it was
  accepted. The files are from github.com/rlicandeo/toothfish_dasboard.
ss3:
  data:
    url: https://raw.githubusercontent.com/rlicandeo/toothfish_dasboard/ee7c8a228b3ed41a70414e77490cfbc1097a2388/model_01/dataToothfish.ss
    sha256: 5f51bb91f06c02449462f2674eafac9c434b43ada0ec0b77f1dea9de0b4dd34b
  report:
    url: https://raw.githubusercontent.com/rlicandeo/toothfish_dasboard/ee7c8a228b3ed41a70414e77490cfbc1097a2388/model_01/Report.sso
    sha256: 9e22205021fad1003dc3a6d00182b35a9cba4c24f31ad929272e8486e23b77ce
  fleets: [Fsh_art]
  index: CPUE_art
