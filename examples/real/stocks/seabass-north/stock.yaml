name: European sea bass, northern stock
species: Dicentrarchus labrax
origin: observed
source: >-
  The assessment of ICES WGCSE in 2022. It is the base run. The files are from
  github.com/ices-taf/2022_bss.27.4bc7ad-h_catchAllocationTool-for-2023.
ss3:
  data:
    url: https://raw.githubusercontent.com/ices-taf/2022_bss.27.4bc7ad-h_catchAllocationTool-for-2023/c327ea86438b5ca20470974242bc5003d89e7f2e/bootstrap/initial/data/assessment/BassIVVII.dat
    sha256: 6d2db524b93eff8780d997832b8718f660994b227fc17866433d2ee9124253b5
  report:
    url: https://raw.githubusercontent.com/ices-taf/2022_bss.27.4bc7ad-h_catchAllocationTool-for-2023/c327ea86438b5ca20470974242bc5003d89e7f2e/bootstrap/initial/data/assessment/Report.sso
    sha256: bde91b8ad7da3ba04e0218cc0bc2e05d1c04aa741227d1ad42e7b7a167cb1f2f
  fleets: [Lines]
  index: AutBass
