name: Vermilion rockfish, Washington
species: Sebastes miniatus
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2021. It is the base run. The files are
  from github.com/shcaba/Vermilion-rockfish-OR-WA-2021-assessment.
ss3:
  data:
    url: https://raw.githubusercontent.com/shcaba/Vermilion-rockfish-OR-WA-2021-assessment/a1dbcc574adb6ead29f90a90bd598ae05f3cc713/WA/write_up/models/Reference%20model/data.ss_new
    sha256: 9b6f417961bb89cd109ba944aba32b19742c41bb42a8189ece1b0a8fefe6d5f0
  report:
    url: https://raw.githubusercontent.com/shcaba/Vermilion-rockfish-OR-WA-2021-assessment/a1dbcc574adb6ead29f90a90bd598ae05f3cc713/WA/write_up/models/Reference%20model/Report.sso
    sha256: e27638365faea76ad33f11d42628ccbf91fd1406aaf711a1e3d6c72b04cf4fd9
  fleets: [Fishery]
