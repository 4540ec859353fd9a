# Parsimony bootstrap trees: one random addition and then SPR for each.
# Usage: Rscript parsimony.R FASTA AA|DNA REPLICATES SEED OUT

args <- commandArgs(trailingOnly = TRUE)
suppressPackageStartupMessages(library(phangorn))

search_once <- function(sites) {
  start <- phangorn::random.addition(sites)
  phangorn::optim.parsimony(start, sites, rearrangements = "SPR", trace = 0)
}

alignment <- read.phyDat(args[1], format = "fasta", type = args[2])
set.seed(as.integer(args[4]))
trees <- bootstrap.phyDat(alignment, search_once, bs = as.integer(args[3]))
write.tree(trees, args[5])
