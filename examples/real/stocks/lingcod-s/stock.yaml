name: Lingcod, California
species: Ophiodon elongatus
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2017. It is the base run. The files are
  from github.com/pfmc-assessments/lingcod.
ss3:
  data:
    url: https://raw.githubusercontent.com/pfmc-assessments/lingcod/4153fbdbbaeb73be098cfd81abb4af4d4893b8dc/models/2017.s.001.001.final_base/Ling.dat
    sha256: 087e5253d01d3a819fbf90f949de48ad1ad467958d96f8d53cd466b2549c7842
  report:
    url: https://raw.githubusercontent.com/pfmc-assessments/lingcod/4153fbdbbaeb73be098cfd81abb4af4d4893b8dc/models/2017.s.001.001.final_base/Report.sso
    sha256: b4b25c4907755f957305e72a4b783c308d1e3f337af88bd2abd789e2581aa964
  fleets: [3_CA_REC]
  index: 1_CA_TRAWL
