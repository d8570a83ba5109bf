name: Scamp, US South Atlantic
species: Mycteroperca phenax
origin: observed
source: >-
  SEDAR 68. It is the base run. The files are from github.com/nikolaifish/bamExtras.
bam:
  file:
    url: https://raw.githubusercontent.com/nikolaifish/bamExtras/2c18e7fdccb37a3ffffae76eea26e85a485717f3/TEST_FOLDER/run_retro/ScGr_base/bam.rdat
    sha256: 057771a94e2df087e9a974e751618571dfe46869bd97bef0d9f788d06fcacb5f
  fleets: [sCT]
  index: sCT
