# Times mgcv on the fit most like one of ours, and prints the fit as JSON, age by age.
#
# Usage: Rscript mgcv.R TIDY.csv hyndman-ullah|pspline

suppressPackageStartupMessages(library(mgcv))
arguments <- commandArgs(trailingOnly = TRUE)
cells <- read.csv(arguments[1])
cells <- cells[order(cells$age, cells$year), ]

# With no constraint: it would bind only past age 65, and leaving it out favours mgcv.
year_by_year <- function() {
  fits <- lapply(split(cells, cells$year), function(one) {
    one$x <- one$age^0.4
    one$weight <- pmax(one$deaths, 0.5)
    fitted(gam(log(weight / exposure) ~ s(x, k = min(30, nrow(one))), data = one, weights = weight))
  })
  unsplit(fits, cells$year)
}

# mgcv's UBRE is AIC, and this gamma makes it BIC. It warns of deaths that are not whole numbers.
tensor_product <- function() {
  sizes <- c(length(unique(cells$age)), length(unique(cells$year))) %/% 5 + 3
  model <- suppressWarnings(gam(
    deaths ~ te(age, year, bs = "ps", k = sizes, np = FALSE) + offset(log(exposure)),
    family = quasipoisson, scale = 1, gamma = log(nrow(cells)) / 2, data = cells
  ))
  log(fitted(model) / cells$exposure)
}

fit <- if (arguments[2] == "pspline") tensor_product else year_by_year
seconds <- Inf
for (round in 1:3) seconds <- min(seconds, system.time(values <- fit())[["elapsed"]])
cat(sprintf('{"seconds": %g, "log_fitted": [%s]}\n', seconds, paste(values, collapse = ",")))
