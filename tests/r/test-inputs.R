read_cells <- function(...) as.data.frame(mz_read(...))
expected <- read_cells(men)
deaths <- by_age_and_year(men, "deaths")
exposure <- by_age_and_year(men, "exposure")

test_that("a frame keeps every bit of its numbers", {
  expect_identical(expected$exposure, men$exposure)
  expect_identical(expected$age, men$age)
})

test_that("tibbles, factors, text and further columns read alike", {
  varied <- tibble::as_tibble(men[rev(seq_len(nrow(men))), ])
  varied$sex <- factor(varied$sex, c("total", "male"))
  varied$age <- factor(varied$age)
  varied$year <- as.Date(paste0(varied$year, "-01-01"))
  varied$deaths <- as.character(varied$deaths)
  varied$open_age <- FALSE
  varied$remarks <- as.list(varied$deaths)
  expect_identical(read_cells(varied), expected)
})

test_that("NA is a missing cell, which is fitted", {
  men$deaths[20] <- NA
  cells <- as.data.frame(mz_smooth(men, method = "l1"))
  expect_identical(which(cells$cell == "missing"), 20L)
  expect_identical(cells$log_observed[20], NA_real_)
  expect_false(anyNA(cells$fitted_rate))
})

test_that("a name keeps its letters in any encoding and locale", {
  name <- "F\u00e6r\u00f8er, \"nord\""
  unmarked <- function(text) rawToChar(charToRaw(text))
  latin1 <- iconv(name, "UTF-8", "latin1")
  for (locale in c("C.UTF-8", "C")) {
    withr::local_locale(LC_CTYPE = locale)
    for (form in c(name, latin1, unmarked(name), unmarked(latin1))) {
      men$population <- form
      expect_identical(read_cells(men, population = form)$population[1], name)
    }
  }
})

test_that("columns go by other names", {
  names(men)[names(men) == "deaths"] <- "Gestorben"
  expect_identical(read_cells(men, columns = c(deaths = "Gestorben")), expected)
})

test_that("matrices are read either way up, and as wide frames", {
  named <- function(...) read_cells(..., population = "DNK", sex = "male")
  expect_identical(named(list(deaths = deaths, exposure = exposure)), expected)
  expect_identical(named(list(t(deaths), t(exposure)), holds = c("deaths", "exposure")), expected)
  expect_identical(named(list(deaths = data.frame(deaths), exposure = exposure)), expected)
  expect_identical(named(list(rate = deaths / exposure))$rate, expected$rate)
  rownames(deaths)[16] <- "75+"
  expect_true(mz_info(list(rate = deaths / exposure))$open_age)
})

test_that("paths, frames and results mix", {
  men$population <- "Other"
  found <- mz_info(list(sample_file, men, mz_simulate()))
  expect_equal(sort(found$cells), c(192, 1911, 3900, 3900))
})

demogdata <- function(cells) {
  series <- split(cells, cells$sex)
  pop <- lapply(series, by_age_and_year, "exposure")
  rate <- Map(`/`, lapply(series, by_age_and_year, "deaths"), pop)
  structure(list(type = "mortality", label = "DNK", lambda = 0, year = unique(cells$year),
                 age = unique(cells$age), rate = rate, pop = pop), class = "demogdata")
}

test_that("demogdata is read, with its open group", {
  expect_equal(read_cells(demogdata(denmark)), read_cells(denmark), tolerance = 1e-14)
  closed <- demogdata(denmark[denmark$age < 99, ])
  expect_identical(mz_info(closed)$open_age, c(FALSE, FALSE))
  rownames(closed$rate$female)[99] <- "98+"
  expect_identical(mz_info(closed)$open_age, c(TRUE, TRUE))
  closed$age <- closed$age + 12
  rownames(closed$rate$female) <- NULL
  expect_identical(mz_info(closed)$open_age, c(TRUE, TRUE))
})

test_that("demogdata may lack exposures, and have series that are not sexes", {
  regions <- demogdata(men)
  regions$rate <- list(north = regions$rate$male, south = regions$rate$male)
  regions$pop <- NULL
  expect_identical(mz_info(regions)$population, c("DNK north", "DNK south"))
  regions$age <- 1:3
  expect_refused(mz_read(regions), "a row of rate for each age")
  regions$type <- "fertility"
  expect_refused(mz_read(regions), "holds fertility")
})

test_that("StMoMoData is read, with central or initial exposures", {
  data <- structure(list(Dxt = deaths, Ext = exposure, ages = 60:75, years = 2001:2012,
                         type = "central", series = "males", label = "DNK"), class = "StMoMoData")
  expect_identical(read_cells(data), expected)
  data[c("Ext", "type")] <- list(exposure + deaths / 2, "initial")
  expect_equal(read_cells(data), expected, tolerance = 1e-14)
})

test_that("a vital is read, and its population is the exposure only as a last resort", {
  vital <- function(...) {
    table <- tibble::tibble(When = men$year, Lived = men$age, OpenInterval = FALSE, Sex = "Male",
                            Code = "DNK", Dead = men$deaths, ...)
    structure(table, class = c("vital", "tbl_ts", class(table)), index = "When",
              key = data.frame(Lived = 0, Sex = "", Code = "", .rows = I(list(1))),
              vital = c(age = "Lived", sex = "Sex", deaths = "Dead", population = "People"))
  }
  january <- men$exposure + 100
  expect_identical(read_cells(vital(People = men$exposure)), expected)
  expect_identical(read_cells(vital(People = january, Exposures = men$exposure)), expected)
  expect_equal(read_cells(vital(People = january, Mortality = men$deaths / men$exposure)), expected,
               tolerance = 1e-14)
})

test_that("a fit goes back as demogdata, with its open group", {
  recent <- denmark[denmark$year > 2007, ]
  fit <- mz_smooth(recent, method = "l1", lambda = c(1, 1, 1))
  cells <- as.data.frame(fit)
  cells <- cells[cells$sex == "male", ]
  back <- mz_demogdata(fit)
  expect_s3_class(back, "demogdata")
  expect_identical(back[c("year", "age", "type", "label")],
                   list(year = 2008:2012, age = 0:99, type = "mortality", label = "DNK"))
  expect_identical(c(back$rate$male[1:99, ]), cells$fitted_rate)
  expect_identical(unname(back$rate$male["99+", ]), cells$open_rate[cells$age == 98])
  expect_identical(c(back$pop$female[1:99, ]), with(recent, exposure[sex == "female" & age < 99]))
  expect_identical(mz_info(back)$open_age, c(TRUE, TRUE))
})

test_that("demogdata holds one population's fit", {
  fit <- mz_smooth(rbind(men, replace(men, "population", "B")), method = "pspline")
  expect_refused(mz_demogdata(fit), "choose one population")
  expect_identical(mz_demogdata(fit, "B")$label, "B")
  expect_refused(mz_demogdata(mz_read(men)), "must be a fitted surface")
})
