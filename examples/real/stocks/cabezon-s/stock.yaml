name: Cabezon, southern California
species: Scorpaenichthys marmoratus
origin: observed
source: >-
  A model of April 2019 for the Pacific Fishery Management Council, probably from before its
  review. It is a variant or a repeat of an official model, and not its accepted run. The files
  are from github.com/shcaba/Stock-Assessment-Sensitivity-Plots.
ss3:
  data:
    url: https://raw.githubusercontent.com/shcaba/Stock-Assessment-Sensitivity-Plots/723e423eecc4a0dbe07ab92b3e390557c4eb6294/Sensitivity_runs/Cab_SCS_MS_1/data_scs_4fleets.ss
    sha256: 91b752f97e509442e7cc699f7d2665474a06f34e52a661e5095743ba5339e77a
  report:
    url: https://raw.githubusercontent.com/shcaba/Stock-Assessment-Sensitivity-Plots/723e423eecc4a0dbe07ab92b3e390557c4eb6294/Sensitivity_runs/Cab_SCS_MS_1/Report.sso
    sha256: 5edbd33a219c345343baa7b90351bdff8398bcb9aefa163afd8a4dba4e1d366c
  fleets: [FISHERY4]
  index: SURVEY1
