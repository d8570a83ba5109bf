name: European hake, northern Spain (GSA 6)
species: Merluccius merluccius
origin: observed
source: >-
  A research model of 2025, with two sexes. It is not known whether it was accepted. The files are
  from github.com/mariazuba/SS3_GSA.
ss3:
  data:
    url: https://raw.githubusercontent.com/mariazuba/SS3_GSA/ff6281869cab29bac9660657990e27a3e834c101/HAKE_GSA6_BYSEX/data_echo.ss_new
    sha256: 10aa1d63e3705cb43b5233b179bba5a27c8dd67de87f814b6d168429b167143f
  report:
    url: https://raw.githubusercontent.com/mariazuba/SS3_GSA/ff6281869cab29bac9660657990e27a3e834c101/HAKE_GSA6_BYSEX/Report.sso
    sha256: 67e7705562abb4c0eabbef0c7eb56a1fb7faed2f1ff506192ab8f95bc1bc2b06
  fleets: ['1']
  index: Survey
