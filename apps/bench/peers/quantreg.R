# Solves a problem that the probe wrote, with quantreg's sparse interior point, and prints JSON.
#
# Usage: quantreg.R FILE                                     finds the smallest workspace
#        quantreg.R FILE SECONDS NNZLMAX NSUBMAX TMPMAX      times it, repeating for SECONDS
#
# Its time grows with its workspace. The search has a process of its own, so that its garbage is
# not counted in the peak memory.
suppressMessages(library(quantreg))

read_problem <- function(path) {
  file <- file(path, "rb")
  on.exit(close(file))
  size <- readBin(file, "integer", 3)
  starts <- readBin(file, "integer", size[1] + 1) + 1L
  unknowns <- readBin(file, "integer", size[3]) + 1L
  values <- readBin(file, "double", size[3])
  by_row <- function() readBin(file, "double", size[1])
  list(rows = new("matrix.csr", ra = values, ja = unknowns, ia = starts, dimension = size[1:2]),
       target = by_row(), above = by_row(), below = by_row())
}

# rq.fit.sfn has one quantile for all rows, but it takes the right-hand side of its dual, A'x = rhs
# with x in [0, 1]. A row scaled by the mean of its costs, and given a share of `rhs` in proportion
# to `below`, has exactly our costs, even if one is 0. With equal costs this is its own default.
as_regression <- function(problem) {
  cost <- (problem$above + problem$below) / 2
  kept <- which(cost > 0)
  a <- problem$rows
  a@ra <- a@ra * rep(cost, diff(a@ia))
  if (length(kept) < length(cost)) a <- a[kept, ]
  share <- (problem$below / (2 * cost))[kept]
  list(a = a, y = (cost * problem$target)[kept], rhs = c(t(a) %*% share))
}

fit <- function(regression, control) {
  rq.fit.sfn(regression$a, regression$y, rhs = regression$rhs,
             control = c(control, warn.mesg = FALSE))
}

# The name of an array that is too small, or NA. Its first factorisation says so in an error, and
# the later ones in a code.
too_small <- function(regression, space) {
  codes <- c("5" = "nnzlmax", "6" = "nsubmax", "9" = "tmpmax", "11" = "tmpmax")
  tryCatch(unname(codes[as.character(fit(regression, c(space, maxiter = 1))$ierr)]),
           error = function(error) {
             name <- sub("^Increase ", "", conditionMessage(error))
             if (name %in% codes) name else stop(error)
           })
}

# To within a tenth. The ordering copies A'A into these arrays unchecked, so they start at its size.
smallest_workspace <- function(regression) {
  normal <- length((t(regression$a) %*% regression$a)@ra)
  space <- list(nnzlmax = normal, nsubmax = normal, tmpmax = ncol(regression$a))
  while (!is.na(name <- too_small(regression, space))) {
    space[[name]] <- ceiling(1.1 * space[[name]])
  }
  space
}

best_fit <- function(problem, regression, space, budget) {
  seconds <- c()
  while (length(seconds) == 0 || sum(seconds) < budget) {
    gc()
    start <- Sys.time()
    result <- fit(regression, space)
    seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
  }
  r <- problem$target - c(problem$rows %*% result$coefficients)
  list(seconds = min(seconds), objective = sum(pmax(problem$above * r, -problem$below * r)))
}

arguments <- commandArgs(trailingOnly = TRUE)
problem <- read_problem(arguments[1])
regression <- as_regression(problem)
numbers <- as.numeric(arguments[-1])
answer <- if (length(numbers) == 0) {
  smallest_workspace(regression)
} else {
  space <- list(nnzlmax = numbers[2], nsubmax = numbers[3], tmpmax = numbers[4])
  best_fit(problem, regression, space, numbers[1])
}
cat("{", toString(sprintf('"%s": %.17g', names(answer), unlist(answer))), "}\n")
