# Usage: Rscript .ci/lint.R FILE...
lints <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint)
for (found in lints) print(found)
quit(status = as.integer(sum(lengths(lints)) > 0))
