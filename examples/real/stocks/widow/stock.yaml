name: Widow rockfish, US West Coast
species: Sebastes entomelas
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2015, as its review panel left it. It is
  the base run. The files are from github.com/pfmc-assessments/Assessment_Class.
ss3:
  data:
    url: https://raw.githubusercontent.com/pfmc-assessments/Assessment_Class/854a344cecc7db6e2c3256568bceed474de85a73/Archived%20assessment%20models/Widow%20rockfish/2015%20base%20model/7.08_Widow2015_STARbase/2015widow.dat
    sha256: a7374a173f53bdabad1bf096fefc1d100d0904b18c5460e264e437a0e104a505
  report:
    url: https://raw.githubusercontent.com/pfmc-assessments/Assessment_Class/854a344cecc7db6e2c3256568bceed474de85a73/Archived%20assessment%20models/Widow%20rockfish/2015%20base%20model/7.08_Widow2015_STARbase/Report.sso
    sha256: 68169d518c6059e4a3a24a75bc1d1a738bccc1d063276ed5ee33071ba645228f
  fleets: [Hake]
  index: Hake
