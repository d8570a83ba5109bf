name: Aurora rockfish, US West Coast
species: Sebastes aurora
origin: observed
source: >-
  The Pacific Council's model of 2013, repeated in 2016 to study the design of surveys. It is a
  repeated run, and not the accepted one. The files are from
  github.com/iantaylor-NOAA/Hamel_survey_configuration_analysis.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Aurora/full/ARRA_dat3.ss
    sha256: adbcaec2e5bd9e953676cfccdb47486ccc55c0c92abd3aadde66c72b26964324
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Aurora/full/Report.sso
    sha256: dca3eeedc529378432c5e547391b5e1b97268bb32e927320d140db89d3bf1b2a
  fleets: [TWL]
  index: NWFSC
