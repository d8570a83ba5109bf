name: European hake, northern stock
species: Merluccius merluccius
origin: observed
source: >-
  The model of ICES WGBIE in 2020, run again in version 3.30 to test the package ss3om. It is a
  variant or a repeat of an official model, and not its accepted run. The files are from
  github.com/flr/ss3om.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/nhke/nhake-wg20.dat
    sha256: b05f57b5a81013d1ad02d9b92643339dea4d1ad6ea2396aa874fccc9184eeeba
  report:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/nhke/Report.sso.gz
    sha256: b5ff276c9c2c884ebd309bb84e491a75c15d01add25cb544bd0c3abaff40a28e
  fleets: [OTHERS]
  index: EVHOE
