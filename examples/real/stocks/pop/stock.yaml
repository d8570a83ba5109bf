name: Pacific ocean perch, US West Coast
species: Sebastes alutus
origin: observed
source: >-
  The Pacific Council's model of 2011, repeated in 2016 to study the design of surveys. It is a
  repeated run, and not the accepted one. The files are from
  github.com/iantaylor-NOAA/Hamel_survey_configuration_analysis.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/POP/full/POP_data.ss
    sha256: 0e0a0ab77c8410286fb7aae9995342299ec63895826ae93711fa13baafb80e7d
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/POP/full/Report.sso
    sha256: fda3781aaab4f8942182e848583a77c5f97902eea3b1839abdb5d1054f18835b
  fleets: [Fishery]
  index: Fishery
