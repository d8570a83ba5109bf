name: Yellowtail snapper, Puerto Rico
species: Ocyurus chrysurus
origin: observed
source: >-
  Run PR_RW_1 from the review workshop of SEDAR 84. It is not known whether it was accepted. The
  files are from github.com/SEFSC/SEFSC-SEDAR-CR-84-RW.
ss3:
  data:
    url: https://raw.githubusercontent.com/SEFSC/SEFSC-SEDAR-CR-84-RW/4508ea783ccb070b39c49c8ba95e405af715fcfe/Scenarios/PR_RW_1/datafile.dat
    sha256: 45acb3bcc30c2a4ec8f8089fcb32cbe354f0f3debe74fc0b83d6e010777fcfe7
  report:
    url: https://raw.githubusercontent.com/SEFSC/SEFSC-SEDAR-CR-84-RW/4508ea783ccb070b39c49c8ba95e405af715fcfe/Scenarios/PR_RW_1/Report.sso
    sha256: 3e3844e8e06f1141b2b38ee4d9fd251c0c904e9229e4453755247ef1e9bfdcd7
  fleets: [Commercial]
  index: NCRMP
