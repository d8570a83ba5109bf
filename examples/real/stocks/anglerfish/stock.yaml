name: White anglerfish, Celtic Seas and Biscay
species: Lophius piscatorius
origin: observed
source: >-
  An ICES model of 2022, kept to test the package ss3om (only its fleets tell which stock it is).
  It is a variant or a repeat of an official model, and not its accepted run. The files are from
  github.com/flr/ss3om.
ss3:
  data:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/ang/databyGender.dat
    sha256: 41deac1a5611bc1e2f305add0822977fcb4d1af92f3d1f23059ad910fb86951c
  report:
    url: https://raw.githubusercontent.com/flr/ss3om/3907799a82575a3ae8607de1b373266370c1bae2/tests/testthat/3.30/ang/Report.sso
    sha256: b5bc3822ad408b0de37721d497e2c2b40aa6204d1af254f74e076b3137a06a5b
  fleets: [TR_FR]
  index: SPGFS
