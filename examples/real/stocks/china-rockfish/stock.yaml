name: China rockfish, Washington
species: Sebastes nebulosus
origin: observed
source: >-
  The northern model of the Pacific Fishery Management Council's assessment of 2015. It is the
  base run. The files are from github.com/melissamonk-NOAA/China2015.
ss3:
  data:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/China2015/9859d2ded98a4d7edeaafddb4c28b6b52bc64c11/SS/Northern_base/china_WAonly_data.ss
    sha256: 71ae66c15ec2eb741c72a3cbeafcd2f700aacd1f6caec3d2293ba6a2bc0bc533
  report:
    url: https://raw.githubusercontent.com/melissamonk-NOAA/China2015/9859d2ded98a4d7edeaafddb4c28b6b52bc64c11/SS/Northern_base/Report.sso
    sha256: 4ce1b8cd55645bb8b35ae025ccdb692479de2dd60e24bab603a2bdb57b6b7751
  fleets: [3_WA_NorthernWA_Rec_PR]
  index: 3_WA_NorthernWA_Rec_PR
