name: Yellowtail rockfish, north of 40 10 N
species: Sebastes flavidus
origin: observed
source: >-
  The Pacific Fishery Management Council's assessment of 2017. It is the base run. The files are
  from github.com/iantaylor-NOAA/YTRK_doc.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/YTRK_doc/03e0dea330a7361f3430822391d12085ae3fcc40/SS/Base_model1/YTRK.North.data.ss
    sha256: 925c5c07735c53808029cf4244959ab0efd68a40192ad489bfe84e84fee028a6
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/YTRK_doc/03e0dea330a7361f3430822391d12085ae3fcc40/SS/Base_model1/Report.sso
    sha256: 891982c96f00d746cb47bf89ba24de0c15497ce8b0544cd39a04ee901e782728
  fleets: [CommercialTrawl]
  index: CommercialTrawl
