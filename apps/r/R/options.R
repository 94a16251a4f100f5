# The options of a call, as the JSON that the engine takes.

options_json <- function(options, declarations) {
  if (length(options) == 0) return("{}")
  forms <- vapply(declarations, `[[`, "", "value")
  forms <- forms[match(names(options), vapply(declarations, `[[`, "", "name"))]
  values <- Map(option_value, options, names(options), forms)
  # Seventeen digits give every double back exactly.
  toJSON(values, auto_unbox = TRUE, digits = I(17), na = "null", null = "null")
}

# `form` is how the engine's help writes the value, such as "FIRST:LAST" or "KEY=VALUE,...".
option_value <- function(value, name, form) {
  if (is.null(value)) return(NULL)
  is_vector <- (is.atomic(value) || is.list(value)) && length(dim(value)) < 2
  items <- if (is_vector) as.list(value)
  if (!is_vector || !all(lengths(items) == 1 & vapply(items, is.atomic, NA))) {
    refuse(name, " must be a vector of numbers or of text, or TRUE or FALSE")
  }
  items <- lapply(items, option_item, is_path = form %in% c("FILE", "FOLDS", "PATH"))
  names(items) <- if (grepl("=", form) && !is.null(names(items))) as_utf8(names(items))
  if (length(items) == 1 && is.null(names(items))) items[[1]] else items
}

option_item <- function(item, is_path) {
  if (is.factor(item)) item <- as.character(item)
  if (is.character(item)) return(as_utf8(if (is_path) path.expand(item) else item))
  # JSON has no infinity, and null would ask for the default.
  if (is.infinite(item) || is.nan(item)) as.character(item) else item
}
