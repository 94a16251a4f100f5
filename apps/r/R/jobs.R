# A function for each of the engine's jobs. Its options come from `declared`, which tools/declare.R
# writes at installation, together with a help page from tools/pages.

# `leading` may be given by position. The options follow the dots, so that they are only ever
# matched by their whole names, and a new one cannot change the meaning of an old call.
job <- function(name, leading = alist(data = ), named = list(), finish = as_result) {
  options <- setdiff(vapply(declared[[name]]$options, `[[`, "", "name"), names(leading))
  defaults <- sapply(options, function(option) NULL, simplify = FALSE)
  body <- call("run_job", name, quote(environment()), substitute(finish))
  as.function(c(leading, alist(... = ), named, defaults, quiet = FALSE, body), envir = topenv())
}

mz_read <- job("read")
mz_info <- job("info", finish = as_records)
mz_smooth <- job("smooth")
mz_cv <- job("cv")
mz_graduate <- job("graduate", named = list(basis = NULL))
mz_lifetable <- job("lifetable")
mz_bias <- job("bias", list(), finish = as_table)
mz_simulate <- job("simulate", list())
mz_sweep <- job("sweep", alist(study = , output = ))
mz_predictions <- job("predictions", alist(result = ))
mz_load <- job("load", alist(file = ))
mz_save <- job("save", alist(result = , output = ), finish = as_output)
mz_report <- job("report", alist(result = , output = NULL), finish = as_output)
