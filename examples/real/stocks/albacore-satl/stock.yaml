name: Albacore, South Atlantic
species: Thunnus alalunga
origin: observed
source: >-
  Run S05 of ICCAT's assessment of 2026. It is a variant or a repeat of an official model, and not
  its accepted run. The files are from github.com/Blue-Matter/iccatSALB.
ss3:
  data:
    url: https://raw.githubusercontent.com/Blue-Matter/iccatSALB/52612570df7fcf6fb015acad952724450aee6709/data-raw/assessment/S05/data.ss_new
    sha256: ca1e57ce05f79240eafef218612417802988a9903e4cba8e6a7e887f668f9225
  report:
    url: https://raw.githubusercontent.com/Blue-Matter/iccatSALB/52612570df7fcf6fb015acad952724450aee6709/data-raw/assessment/S05/Report.sso
    sha256: 3dbb4f92aee2254a4d22d7d858fd6be6dbdc726877180891b91100a9f3cba1da
  fleets: [Fleet_05]
  index: Indx_BR_URY-LL
