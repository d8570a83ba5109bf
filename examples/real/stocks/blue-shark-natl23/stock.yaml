name: Blue shark, North Atlantic
species: Prionace glauca
origin: observed
source: >-
  ICCAT's reference case of 2023, run again by others. It is a variant or a repeat of an official
  model, and not its accepted run. The files are from github.com/iagomosqueira/perfecting_SS3.
ss3:
  data:
    url: https://raw.githubusercontent.com/iagomosqueira/perfecting_SS3/1371d962e98b3e80c1a22237809dea7fda05daf6/run/data.ss
    sha256: a25d6bc26fd12ac6fed63f05c7537366e3ab3dc1eb7c17295d33aad5ddc4b8ca
  report:
    url: https://raw.githubusercontent.com/iagomosqueira/perfecting_SS3/1371d962e98b3e80c1a22237809dea7fda05daf6/run/Report.sso
    sha256: 467d8ea211ac375d13388f77f22191b3f05c272f469b4a50c689ccdf09c1abe0
  fleets: [F2_JPN]
  index: S2_JP-LL-N
# The report has no maturity curve. This is the length at half of the greatest fecundity.
life_history: {lmat: 198}
