# What a user holds, as the engine's inputs: paths, frames and results.

# `name` is how messages call it. As a file's name would, it also says what a matrix holds.
inputs_of <- function(x, name, option = if (name == "basis") name else "") {
  input <- function(name, frame = list(), result = raw()) {
    list(name = name, frame = frame, result = result, option = option)
  }
  if (inherits(x, "mz_result")) return(list(input(name, result = bytes_of(x))))
  table <- table_of(x, name)
  if (!is.null(table)) return(list(input(name, frame = columns_of(table, name))))
  if (length(x) == 0) refuse(name, " is empty")
  if (is.character(x) && !anyNA(x)) return(lapply(enc2native(path.expand(x)), input))
  if (!is.list(x) || is.object(x)) {
    refuse(name, " must be paths, a data frame, a matrix, a result or a list of those; ",
           "see help(\"marzipan\")")
  }
  unlist(Map(inputs_of, x, member_names(x, name), option), recursive = FALSE)
}

member_names <- function(x, name) {
  names <- sprintf("%s[[%d]]", name, seq_along(x))
  if (is.null(names(x))) names else ifelse(nzchar(names(x)), as_utf8(names(x)), names)
}

# A data frame, or NULL if `x` is not one table.
table_of <- function(x, name) {
  if (is.data.frame(x)) return(if (inherits(x, "vital")) from_vital(x, name) else with_ages(x))
  if (is.matrix(x)) return(from_matrix(x, name))
  has <- function(...) is.list(x) && all(c(...) %in% names(x))
  if (has("year", "age", "rate", "type")) return(from_demogdata(x, name))
  if (has("Dxt", "Ext", "ages", "years")) return(from_stmomo(x, name))
  NULL
}

# read.csv(row.names = 1) leaves the ages of a wide table in its row names.
with_ages <- function(x) {
  is_wide <- length(x) > 0 && all(grepl("^X?[0-9]+[.+]?$", names(x)))
  if (is_wide) c(stats::setNames(list(row.names(x)), ""), x) else x
}

from_matrix <- function(x, name) {
  if (is.null(colnames(x)) || (is.null(rownames(x)) && !"age" %in% tolower(colnames(x)))) {
    refuse(name, " needs its ages as row names, and its years as column names")
  }
  columns <- stats::setNames(lapply(seq_len(ncol(x)), function(k) x[, k]), colnames(x))
  c(if (!is.null(rownames(x))) stats::setNames(list(rownames(x)), ""), columns)
}

columns_of <- function(table, name) {
  columns <- Filter(function(x) !is.list(x) && NCOL(x) == 1, as.list(table))
  if (length(columns) == 0 || length(columns[[1]]) == 0) refuse(name, " is empty")
  Map(column_of, columns, as_utf8(names(columns)))
}

# Text goes as places, from 0, among its distinct values.
column_of <- function(x, name) {
  if (is.numeric(x) || is.logical(x)) {
    return(list(name = name, values = as.double(x), labels = character()))
  }
  text <- as.character(x)
  labels <- unique(text[!is.na(text)])
  list(name = name, values = match(text, labels) - 1, labels = as_utf8(labels))
}

# Bytes that mean nothing in the locale are taken as a file's are: for UTF-8, or else Windows-1252.
as_utf8 <- function(text) {
  if (is.null(text)) return(NULL)
  converted <- enc2utf8(text)
  unsettled <- Encoding(text) %in% c("unknown", "bytes") | !validUTF8(converted)
  for (encoding in c("", "UTF-8", "CP1252", "latin1")) {
    converted[unsettled] <- iconv(text[unsettled], encoding, "UTF-8")
    unsettled <- is.na(converted)
  }
  converted
}
