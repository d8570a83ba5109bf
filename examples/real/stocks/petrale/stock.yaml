name: Petrale sole, US West Coast
species: Eopsetta jordani
origin: observed
source: >-
  A run of the Pacific Council's update of 2019, kept as a test of the package ss3om. It is not
  known whether it was accepted. The files are from github.com/flr/ss3om_old.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om_old/7734878c1c3516e17b02e1bce66eb92670ec8d58/tests/testthat/3.30/sole/2019_petrale.dat
    sha256: 377cdfd30fcefadc7590e369c93a0d79d8e8f14c92176dd733157daeebaa4673
  report:
    url: https://raw.githubusercontent.com/flr/ss3om_old/7734878c1c3516e17b02e1bce66eb92670ec8d58/tests/testthat/3.30/sole/Report.sso.gz
    sha256: c1825fe64b0e985f7866b349aac1c69327479e7ca6b9f16a726800888bdbd0ea
  fleets: [SummerS]
  index: WinterS
