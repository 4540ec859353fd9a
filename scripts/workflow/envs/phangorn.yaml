channels: [conda-forge]
dependencies:
  - r-base=4.2
  - r-ape=5.7
  - r-phangorn=2.11.1
