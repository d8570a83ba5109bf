name: Lingcod, Washington and Oregon
species: Ophiodon elongatus
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2017. It is the base run. The files are
  from github.com/pfmc-assessments/lingcod.
ss3:
  data:
    url: https://raw.githubusercontent.com/pfmc-assessments/lingcod/4153fbdbbaeb73be098cfd81abb4af4d4893b8dc/models/2017.n.001.001.final_base/data.ss_new
    sha256: 4f8d2af943d3526784c533b36c02615032fe70ba6f58e424c6b9789ac9216bf3
  report:
    url: https://raw.githubusercontent.com/pfmc-assessments/lingcod/4153fbdbbaeb73be098cfd81abb4af4d4893b8dc/models/2017.n.001.001.final_base/Report.sso
    sha256: cb0c5447117ab50345d0d1b32774116f50d1375eb49b6421d3c4e429700b49a0
  fleets: [4_OR_REC]
  index: 4_OR_REC
