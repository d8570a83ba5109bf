name: Greater amberjack, US South Atlantic
species: Seriola dumerili
origin: observed
source: >-
  Run gaj161 of SEDAR 15, from 2007. It is not known whether it was accepted. The files are from
  github.com/quang-huynh/SEFSCInterimAnalysis.
bam:
  file:
    url: https://raw.githubusercontent.com/quang-huynh/SEFSCInterimAnalysis/0534526b62e2a162d911ffc0007e13956d55d041/bam_rdat/GreaterAmberjackSEDAR15.gaj161.rdat
    sha256: bbf5c074216dbee374f242b624071915d3e3953750a4988c50df91bd8793ff05
  fleets: [c.hal]
  index: hal
