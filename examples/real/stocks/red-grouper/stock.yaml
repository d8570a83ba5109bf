name: Red grouper, US South Atlantic
species: Epinephelus morio
origin: observed
source: >-
  SEDAR 53. It is the base run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/ReGr_base/bam.rdat
    sha256: a3f883735faba8017e2be2bbfe9b1741bd0aa6e015863a3c59f495d44aacafdf
  fleets: [rHB]
  index: rHB
