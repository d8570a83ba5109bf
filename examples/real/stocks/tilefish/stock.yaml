name: Tilefish, US South Atlantic
species: Lopholatilus chamaeleonticeps
origin: observed
source: >-
  A SEDAR assessment whose data end in 2018. It is the base run. The files are from
  github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/Tile_base/bam.rdat
    sha256: 802da23b95935a9f3d917aa2259e64a6fcbd94bdcad5a7b25b9e4b9f6b42fe0b
  fleets: [rGN]
  index: cLL
