name: Albacore, Indian Ocean
species: Thunnus alalunga
origin: observed
source: >-
  The IOTC's model of 2019, run again in 2020 to test the package ss3om. It is a variant or a
  repeat of an official model, and not its accepted run. The files are from github.com/flr/ss3om.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/albio/abt.dat
    sha256: e58f290c2ba0cd656fea62a6ae8dfb31c669b69a40ee0d2ded07f74d3a401265
  report:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/albio/Report.sso.gz
    sha256: 961d038b028a73770f347f41d8c0f423583560a6c9551508a2c0e9e80cfe9f85
  fleets: [F7_PS1]
  index: LLCPUE1
