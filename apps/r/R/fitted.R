# Fitted values, by the columns that a result has, so that a new kind of result needs nothing here.

first_column <- function(cells, names) {
  found <- intersect(names, names(cells))
  if (length(found) > 0) cells[[found[1]]]
}

# On the scale of `type`: the fit, and its interval if it has one.
fitted_cells <- function(cells, type) {
  logs <- list(fit = first_column(cells, c("log_fitted", "log_predicted")),
               lwr = cells[["log_lower"]], upr = cells[["log_upper"]])
  rates <- list(fit = cells[["fitted_rate"]],
                lwr = cells[["rate_lower"]], upr = cells[["rate_upper"]])
  if (is.null(logs$fit) && is.null(rates$fit)) {
    refuse("this result has no fitted values; as.data.frame() gives its columns")
  }
  # Plain values are fitted as they are, and have no rates.
  if (!is.null(rates$fit) && all(is.na(rates$fit))) return(logs)
  converted <- function(own, other, by) if (is.null(own) && !is.null(other)) by(other) else own
  if (type == "link") Map(converted, logs, rates, c(log)) else Map(converted, rates, logs, c(exp))
}

fitted.mz_result <- function(object, type = c("response", "link"), ...) {
  fitted_cells(cells_of(object), match.arg(type))$fit
}

residuals.mz_result <- function(object, ...) {
  cells <- cells_of(object)
  fit <- fitted_cells(cells, "link")$fit
  observed <- cells[["log_observed"]]
  if (is.null(observed) && !is.null(cells[["crude_rate"]])) observed <- log(cells$crude_rate)
  if (is.null(observed)) refuse("this result has no observed rates")
  replace(observed, is.infinite(observed), NA) - fit
}

predict.mz_result <- function(object, newdata = NULL, type = c("response", "link"),
                              interval = FALSE, ...) {
  cells <- cells_of(object)
  values <- fitted_cells(cells, match.arg(type))
  rows <- if (is.null(newdata)) seq_len(nrow(cells)) else rows_for(newdata, cells)
  if (!interval) return(values$fit[rows])
  if (is.null(values$lwr)) refuse("this result's method gives no interval")
  do.call(cbind, values)[rows, , drop = FALSE]
}

# A key may be left out where the result has only one value of it.
rows_for <- function(newdata, cells) {
  if (!is.data.frame(newdata)) refuse("newdata must be a data frame")
  keys <- intersect(c("population", "sex", "year", "age"), names(cells))
  varies <- vapply(cells[keys], function(key) length(unique(key)) > 1, NA)
  lacking <- setdiff(keys[varies], names(newdata))
  if (length(lacking) > 0) refuse("newdata lacks the columns: ", toString(lacking))
  keys <- intersect(keys, names(newdata))
  label <- function(table) do.call(paste, c(unname(as.list(table)[keys]), sep = "\r"))
  known <- label(cells)
  if (anyDuplicated(known) > 0) refuse("this result has several values for a cell")
  rows <- match(label(newdata), known)
  if (anyNA(rows)) {
    text <- sprintf("newdata is outside the result in %d of its rows", sum(is.na(rows)))
    warning(condition(text, "warning"))
  }
  rows
}
