# Times one fit of a frame. Usage: call.R DATA.csv METHOD
arguments <- commandArgs(trailingOnly = TRUE)
frame <- read.csv(arguments[1])
library(marzipan)
took <- system.time(fit <- mz_smooth(frame, method = arguments[2], threads = 1, quiet = TRUE))
cat(sprintf(
  '{"wall": %.3f, "cpu": %.3f, "total": %.17g}\n',
  took[["elapsed"]], took[["user.self"]] + took[["sys.self"]], sum(as.data.frame(fit)$log_fitted)
))
