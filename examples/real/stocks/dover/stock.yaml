name: Dover sole, US West Coast
species: Microstomus pacificus
origin: observed
source: >-
  The Pacific Fishery Management Council's model of 2011, run again in 2016 with all surveys for
  Hamel et al. (2020). It is a variant or a repeat of an official model, and not its accepted run.
  The files are from github.com/iantaylor-NOAA/Hamel_survey_configuration_analysis.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Dover/full/dover2011.dat
    sha256: 9d0b1b2a78c3e7f3934b18c9c5429ad28f5617ebb6a4d2dd09f321608eba5acc
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/Hamel_survey_configuration_analysis/95a8b10c46ddd4b0ebcf52f49375184bca6bfd4d/Finished%20Runs%20Renamed/Dover/full/Report.sso
    sha256: 6f19179a6a1ebe73a631f7ee8f088ab3144efb0ff61282460eb1f053c8b7e19b
  fleets: [CA]
  index: NWFSC_combo
