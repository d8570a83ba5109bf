name: Blueline tilefish, US South Atlantic
species: Caulolatilus microps
origin: observed
source: >-
  SEDAR 50. It is the base run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/BlTi_base/bam.rdat
    sha256: 91f97d04af8e402b8ab4312b33fbdbf0ee9c85387a47a7602e95e75a8a3b1a25
  fleets: [cLL]
  index: cLL
