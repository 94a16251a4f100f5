# Calls the engine, and turns what it says into R's conditions.

input_arguments <- c("data", "study", "result", "file", "basis")

# `frame` is that of a function made by job(). `finish` makes its value.
run_job <- function(name, frame, finish) {
  call <- sys.call(-1)
  fun <- sys.function(-1)
  with_call(call, {
    given <- arguments_in(frame, fun)
    quiet <- given[["quiet"]]
    if (!isTRUE(quiet) && !isFALSE(quiet)) refuse("quiet must be TRUE or FALSE")
    is_input <- names(given) %in% intersect(input_arguments, names(formals(fun)))
    inputs <- unlist(Map(inputs_of, given[is_input], names(given)[is_input]), recursive = FALSE)
    options <- given[!is_input & names(given) != "quiet"]
    outcome <- watched(name, inputs, options, quiet)
  })
  for (note in outcome$notes) message(condition(paste0(note, "\n"), "message", call))
  for (text in outcome$warnings) warning(condition(text, "warning", call))
  finish(c(outcome, list(output = options[["output"]])))
}

arguments_in <- function(frame, fun) {
  defaults <- formals(fun)
  defaults[["..."]] <- NULL
  given <- mget(names(defaults), frame)
  for (name in names(Filter(is.name, defaults))) {
    if (is.name(given[[name]]) || is.null(given[[name]])) {
      refuse(name, " must be given", if (name == "data") "; matrices go in a list(deaths = , ...)")
    }
  }
  # The engine refuses these, and lists the options that it takes.
  unknown <- eval(quote(list(...)), frame)
  if (length(unknown) > sum(nzchar(names(unknown)))) {
    refuse("options must be named, and several inputs go in one list()")
  }
  c(Filter(Negate(is.null), given), unknown)
}

watched <- function(name, inputs, options, quiet) {
  bar <- progress_bar(if (quiet) Inf else 2)
  on.exit(bar$close())
  json <- options_json(options, declared[[name]]$options)
  checked(.Call(engine_run, name, as.list(inputs), json, bar$show))
}

# Text from the engine is UTF-8, but for the bytes of a path or of a damaged file.
checked <- function(answer) {
  if (is.null(answer[["error"]])) return(answer)
  text <- iconv(answer$error, "UTF-8", "UTF-8", sub = "byte")
  if (answer$is_of_input) refuse(text) else stop(condition(text, "error"))
}

condition <- function(text, kind, call = NULL, class = NULL) {
  classes <- c(class, paste0("marzipan_", kind), kind, "condition")
  structure(list(message = text, call = call), class = classes)
}

refuse <- function(...) stop(condition(paste0(...), "error", class = "marzipan_input_error"))

# An error shows the user's own call.
with_call <- function(call, code) {
  tryCatch(code, marzipan_error = function(error) {
    if (is.null(error$call)) error$call <- call
    stop(error)
  })
}

# What a job gives back. A study that has stopped early has no result.
as_result <- function(outcome) {
  if (length(outcome$result) == 0) return(invisible())
  structure(list(bytes = outcome$result), class = "mz_result")
}

as_records <- function(outcome) summary(as_result(outcome))$parts

as_table <- function(outcome) utils::read.csv(text = outcome$text, na.strings = "")

as_output <- function(outcome) invisible(if (nzchar(outcome$text)) outcome$text else outcome$output)
