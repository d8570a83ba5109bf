name: Snowy grouper, US South Atlantic
species: Hyporthodus niveatus
origin: observed
source: >-
  The update of SEDAR 36. It is the base run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/SnGr_base/bam.rdat
    sha256: 5b1fcf00dcc386f359e09ed3e23c20e29b99ffdbf282554dc6544cf0232c6b8e
  fleets: [rGN]
  index: rGN
