name: Flathead sole, Bering Sea and Aleutians
species: Hippoglossoides elassodon
origin: observed
source: >-
  Model 18.2c of the Alaska Fisheries Science Center, 2024. It is the base run. The files are from
  github.com/afsc-assessments/bsai-fhs.
ss3:
  data:
    url: https://raw.githubusercontent.com/afsc-assessments/bsai-fhs/8db5b6c505841aedc4b44c3cac5f85813ddebf94/2024/mgmt/18.2c_2024/2024_BSAI_FHS.dat
    sha256: 421c90729fd3308e939cdb27318e5fda63ddced116c0b749eb487ab9c0e673dd
  report:
    url: https://raw.githubusercontent.com/afsc-assessments/bsai-fhs/8db5b6c505841aedc4b44c3cac5f85813ddebf94/2024/mgmt/18.2c_2024/Report.sso
    sha256: bbb5a3d1672b78671250643a670b3894145fc89d77e77c65f3367ed3d044fd6d
  fleets: [Fishery]
  index: Survey
