channels: [conda-forge, bioconda]
dependencies:
  - iqtree=2.0.7
