name: Black rockfish, Oregon
species: Sebastes melanops
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2015. It is the base run. The files are
  from github.com/shcaba/Sebastes_melanops_OR.
ss3:
  data:
    url: https://raw.githubusercontent.com/shcaba/Sebastes_melanops_OR/83355e1fb42125cb930ded3eac236a46e729d3fb/Bridge%20model/BLK_OR_2015_SS3.24/BLK_OR_dat.ss
    sha256: 856f259ee9235fc452a81d7b73a486c86b2e60967e64b1283ac114b3afcb8b8d
  report:
    url: https://raw.githubusercontent.com/shcaba/Sebastes_melanops_OR/83355e1fb42125cb930ded3eac236a46e729d3fb/Bridge%20model/BLK_OR_2015_SS3.24/Report.sso
    sha256: 5782ccca4c9520244e08b794abb8b2058e8a8c5852d5190e5a61f27ace871288
  fleets: [RecO]
  index: MRFSS
