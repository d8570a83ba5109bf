name: Skipjack tuna, Indian Ocean
species: Katsuwonus pelamis
origin: observed
source: >-
  One member of the IOTC's grid of models in 2020, kept to test the package ss3om. It is a variant
  or a repeat of an official model, and not its accepted run. The files are from
  github.com/flr/ss3om.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/skjio/data.ss
    sha256: fb6c1c4003af99084af06d528cbd5450e353ea8d5eda1e850e65a6d7910857ac
  report:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/skjio/Report.sso.gz
    sha256: 09a41a8d33d6228bafceb249ea8281d5ba5df3d6d6e4b0930e94807a9079e114
  fleets: [GL]
  index: PSLS_CPUE_LONG
