name: Yellowtail rockfish, US West Coast south of 40 10' N
species: Sebastes flavidus
origin: observed
source: >-
  The southern model of the Pacific Council's assessment of 2017. It is not known whether it was
  accepted. The files are from github.com/iantaylor-NOAA/YTRK_doc.
ss3:
  data:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/YTRK_doc/03e0dea330a7361f3430822391d12085ae3fcc40/SS/Base_model2/YTRK.South.data.ss
    sha256: 9a9b6f3d8e0a376bc795c7616fa20868a8da362c5d6f4921e906663fc15a0b59
  report:
    url: https://raw.githubusercontent.com/iantaylor-NOAA/YTRK_doc/03e0dea330a7361f3430822391d12085ae3fcc40/SS/Base_model2/Report.sso
    sha256: 22c4e54e8148c716ea66130863f2b20b46bef21973bb3342f4661e35e10a439f
  fleets: [RecreationalCatch]
  index: RecreationalCatch
