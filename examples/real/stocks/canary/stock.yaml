name: Canary rockfish, US West Coast
species: Sebastes pinniger
origin: observed
source: >-
  The Pacific Council's model of 2011, repeated in 2016 to study the design of surveys. It is a
  repeated run, and not the accepted one. The files are from
  github.com/iantaylor-NOAA/Hamel_survey_configuration_analysis.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Canary/full/Canary_data.SS
    sha256: c60b0942d67b3ba6af0c1fca63079368a81a82d05e1b9d4576d717f8c77b94a1
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Canary/full/Report.sso
    sha256: dda3bfad8476b45b122f293e7fc8cc786c577c315d68e1cd844bca6e34801c35
  fleets: [3OR_trwl]
  index: 12_NWFSC
