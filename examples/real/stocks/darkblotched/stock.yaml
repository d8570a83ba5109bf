name: Darkblotched rockfish, US West Coast
species: Sebastes crameri
origin: observed
source: >-
  The Pacific Council's model of 2013, repeated in 2014 to study the design of surveys. It is a
  repeated run, and not the accepted one. The files are from
  github.com/iantaylor-NOAA/Hamel_survey_configuration_analysis.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Darkblotched/full/darkblotched_data.ss
    sha256: 2ebf2e6f9bbb26891eee19d4f6203d9d4abc3ac19dc0bda3467678a55453ad7d
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Darkblotched/full/Report.sso
    sha256: d449e9abd14956f7aeb708640274f3214279dadd6035300fa5b79691879be662
  fleets: [TWL]
  index: NWCBO
