name: Bigeye tuna, Atlantic
species: Thunnus obesus
origin: observed
source: >-
  An early run of ICCAT's model of 2018, kept as a test of the package ss3om. It is not known
  whether it was accepted. The files are from github.com/flr/ss3om_old.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om_old/fc882ea3a93655eac41162288f4f46c99be8f5fe/tests/testthat/3.24/bet/_BET_2018_joint.dat
    sha256: e06bc0b3fc9485321912cb866c303cc5a9e103b18af5828dd8f98065e9bbd518
  report:
    url: https://raw.githubusercontent.com/flr/ss3om_old/fc882ea3a93655eac41162288f4f46c99be8f5fe/tests/testthat/3.24/bet/Report.sso.bz2
    sha256: 1a56f95a04717b9777ddbd8cdc0df0ef093ff3d32239309a6c3b8d698a3e5d6e
  fleets: [11_Japan_LL2_6114]
  index: 11_Japan_LL2_6114
