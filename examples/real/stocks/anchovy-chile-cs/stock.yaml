name: Anchoveta, central-southern Chile (regions V-X)
species: Engraulis ringens
origin: observed
source: >-
  A model of 2018 with four seasons, repeated in 2022. It is not known whether it was accepted.
  The files are from github.com/mariazuba/Math4fish_SS3.
ss3:
  data:
    url: https://raw.githubusercontent.com/mariazuba/Math4fish_SS3/22ba3016dbae12e58b86a6f972215bc597316ba8/docs/quarter/10a_anchchile/monthanch.dat
    sha256: dd3cbe5e9b97478c2b110307488031ac83d900a2e15fe65d91bab232e44f3f16
  report:
    url: https://raw.githubusercontent.com/mariazuba/Math4fish_SS3/22ba3016dbae12e58b86a6f972215bc597316ba8/docs/quarter/10a_anchchile/Report.sso
    sha256: 35cb33a72d3dcb2795d936ae30b8c2e8a1b3f04eb29bf16052bfe43f8cc51822
  fleets: [Fishery]
  index: RECLAS
