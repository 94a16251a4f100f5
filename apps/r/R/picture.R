# What plot() and autoplot() draw. A picture has a `shape` (map, curves or scores), the `titles` of
# its x, y and value, and `cells` with a `panel`, an `x` and a `y`.

picture_of <- function(result, what, ages, years) {
  cells <- cells_of(result)
  if ("weights" %in% names(cells)) cells$weights[cells$weights == "none"] <- NA
  what <- column_to_draw(cells, what)
  if (!"age" %in% names(cells)) return(scores_picture(cells, what))
  cells$panel <- labels_of(cells, c("population", "sex", "years", "ages", "method", "weights"))
  if (!is.null(ages)) cells <- cells[cells$age %in% ages, ]
  if (!is.null(years)) cells <- cells[cells[["year"]] %in% years, ]
  is_rate <- grepl("^(mx|qx|rate|(crude|fitted)_rate)$", what)
  scaled <- function(values) finite(if (is_rate) log(values) else values)
  cells$value <- scaled(cells[[what]])
  if (all(is.na(cells$value))) refuse(what, " has no values to draw at those ages and years")
  title <- if (is_rate) sprintf("log(%s)", what) else what
  along <- curves_along(cells, ages, years)
  if (is.null(along)) return(map_picture(cells, title))
  curves_picture(cells, what, title, scaled, along)
}

# NULL for a whole surface, which is a map.
curves_along <- function(cells, ages, years) {
  counts <- c(age = length(unique(cells$age)), year = length(unique(cells[["year"]])))
  is_chosen <- c(age = !is.null(ages), year = !is.null(years)) | counts < 2
  if (all(is_chosen)) names(which.max(counts)) else if (any(is_chosen)) names(which(!is_chosen))
}

column_to_draw <- function(cells, what) {
  keys <- c("year", "age")
  numbers <- setdiff(names(Filter(function(x) is.numeric(x) && !all(is.na(x)), cells)), keys)
  usual <- c("log_fitted", "log_predicted", "fitted_rate", "ex", "rate", "mae", "value")
  if (is.null(what)) what <- c(intersect(usual, numbers), numbers)[1]
  if (length(what) != 1 || !what %in% numbers) refuse("what must be one of ", toString(numbers))
  what
}

finite <- function(values) replace(values, !is.finite(values), NA)

labels_of <- function(cells, keys) {
  words <- lapply(cells[intersect(keys, names(cells))], function(x) ifelse(is.na(x), "", x))
  labels <- trimws(do.call(paste, unname(words)))
  factor(labels, unique(labels))
}

scores_picture <- function(cells, what) {
  list(shape = "scores", titles = c(x = what, y = ""),
       cells = data.frame(panel = labels_of(cells, c("population", "sex", "years", "ages")),
                          x = cells[[what]], y = labels_of(cells, c("method", "weights"))))
}

# Effects and residuals are read by their sign, so zero is white.
map_picture <- function(cells, title) {
  is_signed <- grepl("effect|residual|deviation", title)
  limits <- range(cells$value, na.rm = TRUE)
  if (is_signed) limits <- c(-1, 1) * max(abs(limits))
  if (limits[1] == limits[2]) limits <- limits + c(-1, 1)
  list(shape = "map", titles = c(x = "Year", y = "Age", value = title), limits = limits,
       colours = grDevices::hcl.colors(101, if (is_signed) "Blue-Red 3" else "viridis"),
       cells = data.frame(panel = cells$panel, x = cells$year, y = cells$age, value = cells$value),
       edges = list(x = edges_of(cells$year), y = edges_of(cells$age)))
}

# A group is labelled by its first age or year, and reaches to the next.
edges_of <- function(starts) {
  starts <- sort(unique(starts))
  c(starts, max(starts) + utils::tail(diff(starts), 1)) - 0.5
}

# The observations and the interval that go with a column.
companions <- list(
  log_fitted = c("log_observed", "log_lower", "log_upper"),
  log_smooth = "log_observed",
  log_predicted = "log_observed",
  fitted_rate = c("crude_rate", "rate_lower", "rate_upper"),
  cohort_effect = c("", "cohort_lower", "cohort_upper"),
  period_effect = c("", "period_lower", "period_upper"),
  ex = c("", "ex_lower", "ex_upper")
)

curves_picture <- function(cells, what, title, scaled, along) {
  beside <- function(k) {
    name <- as.character(companions[[what]])[k]
    if (name %in% names(cells)) scaled(cells[[name]]) else NA_real_
  }
  across <- setdiff(c("age", "year"), along)
  curve <- factor(if (across %in% names(cells)) cells[[across]] else character(nrow(cells)))
  words <- c(age = "Age", year = "Year")
  list(shape = "curves", titles = c(x = words[[along]], y = title, value = words[[across]]),
       colours = grDevices::hcl.colors(nlevels(curve), "Dark 3"),
       cells = data.frame(panel = cells$panel, x = cells[[along]], y = cells$value, curve = curve,
                          observed = beside(1), lower = beside(2), upper = beside(3)))
}
