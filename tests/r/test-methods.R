fit <- mz_smooth(denmark, ages = 60:75, years = 2001:2012, method = "adaptive")
cells <- as.data.frame(fit)
table <- mz_graduate(men, method = "whittaker")

test_that("print and summary say what was found", {
  expect_output(print(fit), "<marzipan fit>.*DNK male, ages 60-75")
  expect_output(print(mz_read(men)), "<marzipan cube>.*DNK male 2001  60")
  about <- summary(fit)
  expect_identical(about$settings$method, "adaptive")
  expect_identical(about$parts$sex, c("female", "male"))
  expect_identical(summary(mz_simulate(seed = "18446744073709551615"))$seed, "18446744073709551615")
})

test_that("fitted values and residuals follow the rows", {
  expect_identical(fitted(fit), cells$fitted_rate)
  expect_identical(fitted(fit, "link"), cells$log_fitted)
  expect_identical(residuals(fit), cells$residual)
  rows <- as.data.frame(table)
  expect_equal(exp(fitted(table, "link") + residuals(table)), rows$crude_rate)
  cv <- mz_cv(men, method = "pspline", folds = 3)
  expect_equal(mean(abs(residuals(cv))), summary(cv)$parts$mae)
  expect_refused(fitted(mz_read(men)), "no fitted values")
})

test_that("plain values are fitted as they are", {
  plane <- data.frame(men[c("year", "age")], value = men$age - 70)
  expect_equal(fitted(mz_smooth(plane, holds = "value", method = "l1")), plane$value,
               tolerance = 1e-5)
})

test_that("predict finds cells", {
  rows <- c(300, 2, 300)
  newdata <- tibble::as_tibble(cells[rows, c("age", "year", "sex")])
  newdata$sex <- factor(newdata$sex)
  expect_identical(predict(fit, newdata), cells$fitted_rate[rows])
  expect_identical(predict(fit, newdata, "link", interval = TRUE),
                   with(cells[rows, ], cbind(fit = log_fitted, lwr = log_lower, upr = log_upper)))
  expect_identical(predict(table, interval = TRUE)[, "upr"], as.data.frame(table)$rate_upper)
  expect_warning(outside <- predict(table, data.frame(age = c(60, 99))), "outside")
  expect_identical(is.na(outside), c(FALSE, TRUE))
  expect_refused(predict(fit, newdata[1:2]), "lacks the columns: sex")
  expect_refused(predict(mz_smooth(men, method = "l1"), interval = TRUE), "no interval")
})

test_that("a picture holds the result's numbers", {
  map <- ggplot2::autoplot(fit, "cohort_effect")
  expect_identical(as.list(map$data[c("x", "y", "value")]),
                   list(x = cells$year, y = cells$age, value = cells$cohort_effect))
  drawn <- ggplot2::layer_data(ggplot2::autoplot(fit, ages = 65), 1)
  expect_equal(drawn$x, rep(2001:2012, 2))
  expect_identical(drawn$ymax, cells$log_upper[cells$age == 65])
  expect_identical(ggplot2::autoplot(table)$data$y, fitted(table, "link"))
  groups <- ggplot2::layer_data(ggplot2::autoplot(mz_lifetable(denmark, groups = 5)))
  expect_identical(with(groups[1:3, ], ymax - ymin), c(1, 4, 5))
  expect_refused(plot(fit, "nothing"), "what must be one of")
  expect_refused(plot(fit, years = 1900), "no values")
})

test_that("every kind of result is drawn, and the device is left as it was", {
  withr::local_pdf(NULL)
  scores <- mz_sweep(small_study(), tempfile(fileext = ".h5"))
  results <- list(fit, table, scores, mz_predictions(scores), mz_read(denmark, years = 2000),
                  mz_lifetable(denmark, years = 2010:2012, groups = 5))
  before <- par("mfrow", "mar")
  for (result in results) {
    expect_silent(plot(result, main = "A title"))
    expect_silent(ggplot2::ggplot_build(ggplot2::autoplot(result)))
  }
  expect_silent(plot(fit, years = c(2001, 2012)))
  expect_identical(par("mfrow", "mar"), before)
})

test_that("a result that the first release kept by saveRDS() opens", {
  kept <- readRDS("fit-0.1.0.rds")
  expect_identical(summary(kept)$program_version, "0.1.0")
  expect_rows(kept, "fit-0.1.0.csv")
  expect_identical(mz_demogdata(kept)$age, 70:75)
  expect_identical(fitted(mz_load(mz_save(kept, tempfile(fileext = ".h5")))), fitted(kept))
})
