# Usage: Rscript .ci/lint.R FILE...         with the built package in R_LIBS

# lintr looks for a name in the package's namespace and then on the search path, where the tests'
# own are put. Their helpers are read but not run.
if (!requireNamespace("marzipan", quietly = TRUE)) {
  stop("the R package is not built; run jobs/build.sh marzipan_r", call. = FALSE)
}
library(testthat)
helpers <- Filter(function(line) identical(line[[1]], quote(`<-`)), parse("tests/r/helper.R"))
known <- attach(as.list(asNamespace("marzipan")), name = "tests", warn.conflicts = FALSE)
for (line in helpers) assign(as.character(line[[2]]), function(...) NULL, known)

options(lintr.linter_file = normalizePath(".lintr"))
lints <- lapply(commandArgs(trailingOnly = TRUE), lintr::lint)
for (found in lints) print(found)
quit(status = as.integer(sum(lengths(lints)) > 0))
