name: Red snapper, US South Atlantic
species: Lutjanus campechanus
origin: observed
source: >-
  A SEDAR assessment whose data end in 2019. It is the base run. The files are from
  github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/ReSn_base/bam.rdat
    sha256: 55f00794d9cc06ac4255fcfd5797158ffdee28c6d10f1de07da5dbed6ed7fbde
  fleets: [cHL]
  index: cHL
