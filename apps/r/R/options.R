# The options of a call, as the JSON that the engine takes.

options_json <- function(options, declarations) {
  if (length(options) == 0) return("{}")
  forms <- vapply(declarations, `[[`, "", "value")
  forms <- forms[match(names(options), vapply(declarations, `[[`, "", "name"))]
  values <- Map(option_value, options, names(options), forms)
  toJSON(values, auto_unbox = TRUE, json_verbatim = TRUE, na = "null")
}

# `form` is how the engine's help writes the value, such as "FIRST:LAST" or "KEY=VALUE,...".
option_value <- function(value, name, form) {
  if (!is_flat(value)) refuse(name, " must be a vector of numbers or of text, or TRUE or FALSE")
  is_path <- form %in% c("FILE", "FOLDS", "PATH")
  if (is_path && (length(value) != 1 || is.na(value))) refuse(name, " must be one value")
  items <- lapply(value, option_item, is_path)
  names(items) <- if (grepl("=", form)) as_utf8(names(items))
  if (length(items) == 1 && is.null(names(items))) items[[1]] else items
}

is_flat <- function(value) {
  if (!is.list(value)) return(is.null(value) || is.atomic(value))
  !is.data.frame(value) && all(lengths(value) == 1 & vapply(value, is.atomic, NA))
}

option_item <- function(item, is_path) {
  if (is.factor(item)) item <- as.character(item)
  if (is.character(item)) return(as_utf8(if (is_path) path.expand(item) else item))
  # JSON has no infinity, and null would ask for the default.
  if (is.infinite(item) || is.nan(item)) return(as.character(item))
  # toJSON() keeps only fifteen digits, and it takes seventeen to give every double back.
  if (is.numeric(item) && !is.na(item)) structure(sprintf("%.17g", item), class = "json") else item
}
