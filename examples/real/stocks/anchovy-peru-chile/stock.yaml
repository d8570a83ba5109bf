name: Anchoveta, southern Peru and northern Chile
species: Engraulis ringens
origin: observed
source: >-
  A research model of 2018, with two seasons. It is not known whether it was accepted. The files
  are from github.com/GiancarloMCorrea/StockAssessmentAnchovyPeruChile.
ss3:
  data:
    url: https://raw.githubusercontent.com/GiancarloMCorrea/StockAssessmentAnchovyPeruChile/281990f476fcf8ead5bdae5873e42286b7589549/models/mod_A/ancho.dat
    sha256: f0af20a62a8b700b056867048d2dbae4ece373d2d64cf3051f094275c59d1093
  report:
    url: https://raw.githubusercontent.com/GiancarloMCorrea/StockAssessmentAnchovyPeruChile/281990f476fcf8ead5bdae5873e42286b7589549/models/mod_A/Report.sso
    sha256: 03c38cfae6cbc7842ab72481c931d3a39dc14e799afe3207543c92b172b480bc
  fleets: [Fish_Chi]
  index: SurAdu_Per
