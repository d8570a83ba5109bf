name: Black rockfish, Washington
species: Sebastes melanops
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2023. It is the base run. The files are
  from github.com/shcaba/Sebastes_melanops_WA.
ss3:
  data:
    url: https://raw.githubusercontent.com/shcaba/Sebastes_melanops_WA/f68241e9d78fabed74c96cff28d907558173f740/Document/models/Reference%20model/datafile.dat
    sha256: 85b9bddd6664f5d3d14516f0bbe97877d10976ed3cf96a95bc42245aebb6f1d6
  report:
    url: https://raw.githubusercontent.com/shcaba/Sebastes_melanops_WA/f68241e9d78fabed74c96cff28d907558173f740/Document/models/Reference%20model/Report.sso
    sha256: b5ec4a5fdfa9893d23ec500ecab3f544e3dd4539973a7de85239e33cc85f7d0f
  fleets: [Recreational]
  index: Private_Boat
