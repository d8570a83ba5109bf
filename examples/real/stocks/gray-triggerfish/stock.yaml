name: Gray triggerfish, US South Atlantic
species: Balistes capriscus
origin: observed
source: >-
  SEDAR 41. It is the base run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/GrTr_base/bam.rdat
    sha256: 81beb21d11a6e05d31e645b28e451d30f6b128750016d256c596af330f48e717
  fleets: [cHL]
  index: sTV
