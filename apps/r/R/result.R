# A result is the engine's bytes, so it can be copied, saved and sent to another process.

bytes_of <- function(x) {
  bytes <- if (inherits(x, "mz_result") && is.list(x)) x[["bytes"]]
  if (!is.raw(bytes) || length(bytes) == 0) refuse("this is not a result of marzipan")
  bytes
}

# The rows of its CSV, in which an empty field is NA.
cells_of <- function(x, with_data = FALSE) {
  columns <- checked(.Call(engine_frame, bytes_of(x), with_data))$columns
  vectors <- lapply(columns, function(column) {
    labels <- replace(column$labels, column$labels == "", NA)
    if (length(labels) > 0) return(labels[column$values + 1])
    if (column$is_whole) as.integer(column$values) else column$values
  })
  list2DF(stats::setNames(vectors, vapply(columns, `[[`, "", "name")))
}

description_of <- function(x) {
  json <- checked(.Call(engine_describe, bytes_of(x)))$json
  # A seed too long for a double stays text, as which it can be given again.
  json <- sub('"seed":([0-9]{16,})', '"seed":"\\1"', json)
  parse_json(json, simplifyVector = TRUE, simplifyMatrix = FALSE)
}

as.data.frame.mz_result <- function(x, ...) as.data.frame(cells_of(x), ...)

summary.mz_result <- function(object, ...) {
  about <- description_of(object)
  about[c("summary", "warnings")] <- lapply(about[c("summary", "warnings")], as.character)
  structure(about, class = "summary.mz_result")
}

print.mz_result <- function(x, ...) {
  about <- summary(x)
  # A summary of many populations would scroll the first of them away.
  most <- 50
  writeLines(c(sprintf("<marzipan %s>", about$kind), utils::head(about$summary, most)))
  if (length(about$summary) > most) writeLines("... summary() shows the rest")
  # Of these there is little to say but their rows.
  if (about$kind %in% c("cube", "predictions")) print(utils::head(cells_of(x)))
  invisible(x)
}

print.summary.mz_result <- function(x, ...) {
  title <- sprintf("<marzipan %s>", x$kind)
  writeLines(c(title, x$summary, sprintf("Warning: %s", x$warnings)))
  invisible(x)
}
