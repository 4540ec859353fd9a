# docs/workflow.md lists every setting. Relative paths start at the folder of this file.
out: run
supermatrix: supermatrix.phy
partitions: genes.nex
reference: species.nwk
criteria: [likelihood, parsimony]
replicates: 100
