name: European hake, Adriatic (GSA 17-18)
species: Merluccius merluccius
origin: observed
source: >-
  A run of 2020 of the kind that GFCM uses, kept as a test of the package ss3om. It is not known
  whether it was accepted. The files are from github.com/flr/ss3om_old.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om_old/6534e6e89be16094905aaea9939df0c453c52c32/tests/testthat/3.30/adrhke/hke1718_dat.ss
    sha256: 85d5fbad5f81e817be5f41ebcd50d93274a764ed81735a037d131e35dfbe31f7
  report:
    url: https://raw.githubusercontent.com/flr/ss3om_old/6534e6e89be16094905aaea9939df0c453c52c32/tests/testthat/3.30/adrhke/Report.sso
    sha256: e25281312d687d1ada1c1bedaa8452e551097031f85ad834efa1d0f5b62c07f2
  fleets: [ITA_LLS_18]
  index: MEDITS_1718
