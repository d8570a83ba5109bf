name: Chilipepper rockfish, US West Coast
species: Sebastes goodei
origin: observed
source: >-
  The Pacific Council's model of 2015, repeated in 2016 to study the design of surveys. It is a
  repeated run, and not the accepted one. The files are from
  github.com/iantaylor-NOAA/Hamel_survey_configuration_analysis.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Chilipepper/full/chili.2015.dat
    sha256: 04ff77954888a4d6c97fc2bcfd22ddde5d1add581f5f782224f0d517d4f689a4
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Chilipepper/full/Report.sso
    sha256: 523b07bf61d7c2cdaf9b5b607dd7a0cb16a92da74d92192f37a2851182ddf1d3
  fleets: [trawl]
  index: trawl
