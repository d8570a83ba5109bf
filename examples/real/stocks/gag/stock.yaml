name: Gag, US South Atlantic
species: Mycteroperca microlepis
origin: observed
source: >-
  SEDAR 71. It is the base run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/GaGr_base/bam.rdat
    sha256: 2880eb73f3957b5fc8eb577892cdb1c04c9ff24518d6800e9a565f2673199ff3
  fleets: [rHB]
  index: rHB
