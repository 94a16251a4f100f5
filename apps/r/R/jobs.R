# A function for each of the engine's jobs. Its options come from `declared`, which tools/declare.R
# writes at installation, together with a help page from tools/pages.

# Only the `required` and `optional` arguments may be given by position. The others follow the dots,
# so that they are matched by their whole names, and a new one cannot change what an old call means.
job <- function(name, required = "data", optional = NULL, named = NULL, finish = as_result) {
  options <- setdiff(vapply(declared[[name]]$options, `[[`, "", "name"), c(required, optional))
  with_default <- function(names, default) stats::setNames(rep(default, length(names)), names)
  none <- as.list(formals(function(x) NULL))
  arguments <- c(with_default(required, none), with_default(optional, list(NULL)),
                 with_default("...", none), with_default(c(named, options), list(NULL)),
                 quiet = FALSE)
  body <- call("run_job", name, quote(environment()), substitute(finish))
  as.function(c(arguments, body), envir = topenv())
}

mz_read <- job("read")
mz_info <- job("info", finish = as_records)
mz_smooth <- job("smooth")
mz_cv <- job("cv")
mz_forecast <- job("forecast")
mz_graduate <- job("graduate", named = "basis")
mz_lifetable <- job("lifetable")
mz_bias <- job("bias", NULL, finish = as_table)
mz_simulate <- job("simulate", NULL)
mz_sweep <- job("sweep", c("study", "output"))
mz_predictions <- job("predictions", "result")
mz_load <- job("load", "file")
mz_save <- job("save", c("result", "output"), finish = as_output)
mz_report <- job("report", "result", optional = "output", finish = as_output)
