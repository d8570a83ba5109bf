name: European anchovy, Gulf of Cadiz (9a South)
species: Engraulis encrasicolus
origin: observed
source: >-
  A research model of 2024, with four seasons. It is not known whether it was accepted. The files
  are from github.com/mariazuba/TAF_example.
ss3:
  data:
    url: https://raw.githubusercontent.com/mariazuba/TAF_example/7ef72be39de2e4375ef3079712097a326df2817d/model/run/data_echo.ss_new
    sha256: f1d5b3d008a00e4175ebad2aa54e8b3025ee7d0e9505ed130c2b09daaf16faa3
  report:
    url: https://raw.githubusercontent.com/mariazuba/TAF_example/7ef72be39de2e4375ef3079712097a326df2817d/model/run/Report.sso
    sha256: ce360c007ed93139ac43f928bfc5c75498db8e16eadd221d5f06607ff4afe988
  fleets: [SEINE]
  index: PELAGO
