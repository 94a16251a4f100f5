# The objects of demography, StMoMo and vital, as their help pages describe them.

from_demogdata <- function(x, name) {
  if (!identical(x$type, "mortality")) {
    refuse(name, " holds ", toString(x$type), ", and marzipan needs the type \"mortality\"")
  }
  if (!is.list(x$rate) || is.null(names(x$rate))) refuse(name, "$rate must be a named list")
  tables <- lapply(names(x$rate), function(series) {
    values <- list(rate = x$rate[[series]], exposure = x[["pop"]][[series]])
    series_table(values, x$age, x$year, x[["label"]], series, name)
  })
  # The series share their ages, so what one shows of the last holds for all.
  is_open <- Reduce(`|`, lapply(tables, `[[`, "open_age"))
  do.call(rbind, lapply(tables, replace, "open_age", list(is_open)))
}

from_stmomo <- function(x, name) {
  values <- list(deaths = x$Dxt, exposure = x$Ext)
  table <- series_table(values, x$ages, x$years, x[["label"]], x[["series"]], name)
  # StMoMo's initial exposures are the central ones plus half the deaths.
  if (identical(x[["type"]], "initial")) table$exposure <- table$exposure - table$deaths / 2
  table
}

# `values` are matrices of ages by years. A series is a sex, or else a part of the population.
series_table <- function(values, ages, years, label, series, name) {
  table <- expand.grid(age = ages, year = years, KEEP.OUT.ATTRS = FALSE)
  for (measure in names(values)) {
    value <- values[[measure]]
    if (!is.null(value) && (NROW(value) != length(ages) || NCOL(value) != length(years))) {
      refuse(name, " needs a row of ", measure, " for each age, and a column for each year")
    }
    table[[measure]] <- if (is.null(value)) NA_real_ else as.vector(value)
  }
  is_sex <- isTRUE(sub("s$", "", tolower(series)) %in% c("female", "male", "total"))
  table$population <- paste(c(label, if (!is_sex) series), collapse = " ")
  table$sex <- if (is_sex) series else NA
  table$open_age <- table$age == max(ages) & ends_open(table, rownames(values[[1]]))
  table
}

# Neither package records whether its last age is an open group. A row name may say so; 110 is the
# Human Mortality Database's; and an old age holds more people than the one before only if it is.
ends_open <- function(table, labels) {
  last <- max(table$age)
  people <- function(age) sum(table$exposure[table$age == age], na.rm = TRUE)
  any(grepl("+", labels, fixed = TRUE)) || last == 110 ||
    (last >= 85 && people(last) > people(last - 1))
}

from_vital <- function(x, name) {
  columns <- unclass(x)
  roles <- vital_roles(x)
  if (is.null(roles$age)) refuse(name, " has no age; name it with vital::as_vital(.age = )")
  first_of <- function(...) {
    found <- stats::na.omit(match(tolower(c(...)), tolower(names(columns))))
    if (length(found) > 0) columns[[found[1]]]
  }
  keys <- setdiff(names(attr(x, "key")), c(".rows", roles$age, roles$sex, "AgeGroup"))
  table <- list(
    population = if (length(keys) > 0) do.call(paste, unname(columns[keys])),
    sex = first_of(roles$sex), year = first_of(attr(x, "index"), "year"), age = first_of(roles$age),
    open_age = first_of("OpenInterval"), deaths = first_of(roles$deaths),
    exposure = first_of("Exposures", "Exposure"), rate = first_of("Mortality", "mx", "rate")
  )
  with_exposure(Filter(Negate(is.null), table), first_of(roles$population))
}

# One attribute names the columns of age, sex, deaths and population.
vital_roles <- function(x) {
  as.list(Find(function(each) is.character(each) && "age" %in% names(each), attributes(x)))
}

# A vital's population may be that of 1 January, so it is the exposure only for want of a better.
with_exposure <- function(table, people) {
  if (is.null(table$exposure) && !is.null(people)) {
    implied <- table$deaths / table$rate
    is_known <- which(is.finite(implied))
    table$exposure <- replace(people, is_known, implied[is_known])
  }
  if (!is.null(table$deaths) && !is.null(table$exposure)) table$rate <- NULL
  table
}

mz_demogdata <- function(result, population = NULL) {
  if (!is.null(population)) result <- mz_load(result, population = population)
  cells <- cells_of(result, with_data = TRUE)
  if (is.null(cells$year) || all(is.na(cells$fitted_rate))) {
    refuse("result must be a fitted surface of death rates, as from mz_smooth()")
  }
  label <- unique(cells$population)
  if (length(label) > 1) refuse("choose one population of ", toString(label))
  cells <- with_open_group(cells)
  ages <- seq(min(cells$age), max(cells$age))
  years <- seq(min(cells$year), max(cells$year))
  labels <- list(paste0(ages, ifelse(ages %in% cells$age[cells$open_age == 1], "+", "")), years)
  series <- split(cells, ifelse(is.na(cells$sex), "total", cells$sex))
  matrices <- function(column) {
    lapply(series, function(part) {
      values <- matrix(NA_real_, length(ages), length(years), dimnames = labels)
      replace(values, cbind(match(part$age, ages), match(part$year, years)), part[[column]])
    })
  }
  structure(list(year = years, age = ages, rate = matrices("fitted_rate"),
                 pop = matrices("exposure"), type = "mortality",
                 label = if (is.na(label)) "" else label, lambda = 0), class = "demogdata")
}

# demography closes a life table at its last age, which must then be the open group. A fit keeps
# that group's rate on the row before, and not its exposure.
with_open_group <- function(cells) {
  if (all(is.na(cells$open_rate))) return(cells)
  open <- cells[!is.na(cells$open_rate), ]
  open[c("age", "fitted_rate", "exposure", "open_age")] <-
    list(open$age + 1L, open$open_rate, NA_real_, 1L)
  rbind(cells, open)
}
