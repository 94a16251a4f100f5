# Writes what the engine declares, so that neither arguments nor help can drift from it:
# R/declared.R, and for each job man/job-NAME.Rd, which is tools/pages/NAME.Rd with a usage and
# arguments. Run it in the package's folder, once src/marzipan.so is there.

engine <- dyn.load("src/marzipan.so")
json <- .Call(getNativeSymbolInfo("engine_declarations", engine))$json
declared <- jsonlite::parse_json(json)
writeLines(c("declared <-", deparse(declared)), "R/declared.R")

package <- list2env(list(declared = declared))
sys.source("R/jobs.R", package)

# The arguments that are R's own.
own <- c(
  data = "Paths, a data frame, matrices, a result, or an object of demography, StMoMo or vital:
    see \\link{marzipan}.",
  basis = "The standard table for \\code{method = \"lidstone\"}, in any form of \\code{data}.",
  study = "The path of a study file.",
  result = "A result, or the path of a saved one.",
  file = "The path of a saved result, or a result of which to take a part.",
  ... = "Must be empty. The options after it are given by their whole names, and \\code{NULL}
    is the default; \\link{marzipan} says how to write their values.",
  quiet = "\\code{TRUE} for no progress bar."
)

escaped <- function(text) gsub("([\\\\%{}])", "\\\\\\1", text)

option_help <- function(option) {
  form <- if (nzchar(option$value)) option$value else "TRUE"
  scope <- if (startsWith(option$group, "For ")) paste0(" ", option$group, ".") else ""
  sprintf("\\code{%s}. %s.%s", escaped(form), escaped(option$help), scope)
}

usage_of <- function(name, arguments) {
  defaults <- vapply(arguments, deparse, "")
  # Lines may break only between arguments.
  words <- paste0(names(arguments), ifelse(nzchar(defaults), "~=~", ""), defaults)
  gsub("~", " ", strwrap(sprintf("%s(%s)", name, toString(words)), 80, exdent = 2))
}

for (name in ls(package, pattern = "^mz_")) {
  job <- sub("mz_", "", name)
  options <- declared[[job]]$options
  help <- c(own, setNames(vapply(options, option_help, ""), vapply(options, `[[`, "", "name")))
  arguments <- formals(package[[name]])
  writeLines(c(
    sprintf("\\name{%s}\n\\alias{%s}\n\\title{%s}", name, name, escaped(declared[[job]]$purpose)),
    "\\usage{", usage_of(name, arguments), "}",
    "\\arguments{", sprintf("\\item{%s}{%s}", names(arguments), help[names(arguments)]), "}",
    readLines(sprintf("tools/pages/%s.Rd", job))
  ), sprintf("man/job-%s.Rd", job))
}
