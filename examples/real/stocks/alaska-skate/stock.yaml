name: Alaska skate, Bering Sea and Aleutians
species: Bathyraja parmifera
origin: observed
source: >-
  Model 14.2 of the Alaska Fisheries Science Center, 2023. It is the base run. The files are from
  github.com/afsc-assessments/AFSC_BSAI_SKATE_Assessment.
ss3:
  data:
    url: https://raw.githubusercontent.com/afsc-assessments/AFSC_BSAI_SKATE_Assessment/f365a20f1d52fe7a167dc18513c74133de347848/2023/Tier3/Model_Runs/M14_2_update/data_aksk14_2_2023.ss
    sha256: 67e65debeb29465448d686a51888cb3f48c224cf649bfdd0799ee6129887eb94
  report:
    url: https://raw.githubusercontent.com/afsc-assessments/AFSC_BSAI_SKATE_Assessment/f365a20f1d52fe7a167dc18513c74133de347848/2023/Tier3/Model_Runs/M14_2_update/Report.sso
    sha256: f4b6acffa2b5e0a6f27d3f7ecf666fd5ae3f4752535d9cdc73f1ac144bba1013
  fleets: [LGL]
  index: SURV
