name: Black sea bass, US South Atlantic
species: Centropristis striata
origin: observed
source: >-
  SEDAR 56, cut back to 2015 for a retrospective analysis. It is a variant or a repeat of an
  official model, and not its accepted run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/BlSB_sim/endyr2015-bam.rdat
    sha256: c0527a0f179f7080cc5f216d827f51d28f73270864ef9c06a0d3e0136da0597f
  fleets: [rHB]
  index: rHB
