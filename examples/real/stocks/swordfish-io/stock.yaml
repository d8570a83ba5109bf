name: Swordfish, Indian Ocean
species: Xiphias gladius
origin: observed
source: >-
  One member of the IOTC's grid of models in 2020, kept to test the package ss3om. It is a variant
  or a repeat of an official model, and not its accepted run. The files are from
  github.com/flr/ss3om.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/swoiotc/swo.dat
    sha256: 66e6140e2ea38690f43314c5ff48e5b4354671c6655d635abddf57e68db88e0c
  report:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/swoiotc/Report.sso.gz
    sha256: 2cbcdb98e057c50513c8e676c29f67494f04e177a05adf2e08fbeddc908e4d13
  fleets: [JPLL_NE]
  index: UJPLL_NE
