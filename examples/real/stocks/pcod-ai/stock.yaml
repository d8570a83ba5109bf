name: Pacific cod, Aleutian Islands
species: Gadus macrocephalus
origin: observed
source: >-
  Model 24.1 of the Alaska Fisheries Science Center, 2024. It is the base run. The files are from
  github.com/afsc-assessments/AI_PCOD.
ss3:
  data:
    url: https://raw.githubusercontent.com/afsc-assessments/AI_PCOD/bc170ea3acb7cea2f9c743653cd9648092b9ec25/M24_1/data_echo.ss_new
    sha256: b7c45511facbd8f74e67003eed2444c445816e181d199133a7a4fab970dfa8a9
  report:
    url: https://raw.githubusercontent.com/afsc-assessments/AI_PCOD/bc170ea3acb7cea2f9c743653cd9648092b9ec25/M24_1/Report.sso
    sha256: e30f591c2b65909979eea43b4fd1b3becf1243060a67e2d36451dae7cd5214c7
  fleets: [FshComb]
  index: Srv
