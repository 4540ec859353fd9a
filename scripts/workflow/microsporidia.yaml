# How datasets/microsporidia/ is made: see `just datasets`.
out: ../../downloads/microsporidia-run
supermatrix: ../../downloads/microsporidia/microsporidia.phy
windows: 133
reference: ../../datasets/microsporidia/reference.nwk
sequence_type: AA
model: WAG+G4
lengths: false
