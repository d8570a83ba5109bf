name: Blackgill rockfish, California
species: Sebastes melanostomus
origin: observed
source: >-
  The Pacific Fishery Management Council's update of 2017, as run again in 2019 to project
  catches. It is the base run. The files are from github.com/mkapur/COU_demo_2021.
ss3:
  data:
    url: https://raw.githubusercontent.com/mkapur/COU_demo_2021/a05fff9549fce516ea5a5548146eda4947cd1237/ABC_base/base_2015/bgill.2017_dat.dat
    sha256: 538947a534fc030c367cfdbb3dfe546df286ae79ada990cdb97f73bdbd206484
  report:
    url: https://raw.githubusercontent.com/mkapur/COU_demo_2021/a05fff9549fce516ea5a5548146eda4947cd1237/ABC_base/base_2015/Report.sso
    sha256: ac7341f1989960d26158922e90a3ce77c4c4ff4867e702a456ae257254a1442e
  fleets: [Central.trawl]
  index: NWFSC.combo
