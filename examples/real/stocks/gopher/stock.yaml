name: Gopher and black-and-yellow rockfish, California
species: Sebastes carnatus
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2019. It is the base run. The files are
  from github.com/melissamonk-NOAA/GopherBlackYellow2019.
ss3:
  data:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/GopherBlackYellow2019/bfa62d2ae6e158ed17b66ee01b03b22ad79999d1/SS/Base_model1/gopher.dat
    sha256: 2e41bec81f0960e915cbb086db103d79bd7cae823709705dc71da166b3aa5553
  report:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/GopherBlackYellow2019/bfa62d2ae6e158ed17b66ee01b03b22ad79999d1/SS/Base_model1/Report.sso
    sha256: 8dfd6da3cc7d4686eea60959a59e09f6dee9d7f332c4acc8b67438140feb72cf
  fleets: [Com]
  index: RecOnboardNorth
