name: Sablefish, US West Coast
species: Anoplopoma fimbria
origin: observed
source: >-
  The Pacific Fishery Management Council's update of 2015. It is the base run. The files are from
  github.com/pfmc-assessments/sablefish.
ss3:
  data:
    url: https://raw.githubusercontent.com/pfmc-assessments/sablefish/1f3aaf4486d44d98879ddd386bdc0d9d0a41c34e/models/2015/base/base/2015_data.ss
    sha256: ea7aadc6b5f0147a37db9a21a66a1fd6a79a4b05404e9995f0fa2c8392d84e22
  report:
    url: https://raw.githubusercontent.com/pfmc-assessments/sablefish/1f3aaf4486d44d98879ddd386bdc0d9d0a41c34e/models/2015/base/base/Report.sso
    sha256: 7a534dfe8a520a486303583ccf03e0c161edda1ab740c527d38bae16ca26288d
  fleets: [HKL]
  index: NWCBO
