name: Bocaccio
species: Sebastes paucispinis
origin: observed
source: >-
  A model for the Pacific Fishery Management Council whose data end in 2016. It is not known
  whether it was accepted. The files are from
  github.com/melissamonk-NOAA/StockAssessment_template.
ss3:
  data:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/StockAssessment_template/353af81554b0f2d64092967b60a97a45e450dea4/SS/Base_model1_3.24/boc1.dat
    sha256: fe21ea79b4cfec59345817b722829c5df9dcd91d84185b8df57356512f954218
  report:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/StockAssessment_template/353af81554b0f2d64092967b60a97a45e450dea4/SS/Base_model1_3.24/Report.sso
    sha256: 72b67c7699f23f0bb8ddad670baf45e0cd7bb9c5815db090c06e9409d7b2c6b7
  fleets: [RecSouth]
  index: RecSouth
