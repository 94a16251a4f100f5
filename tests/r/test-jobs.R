# Each job gives the program's numbers.

test_that("read", {
  cube <- saved_by_program("import", sample_file, extension = ".h5")
  expect_rows(mz_read(read_exactly(sample_file)), saved_by_program("export", cube))
})

test_that("info", {
  lines <- program("info", sample_file, "--json")
  expect_identical(mz_info(denmark), jsonlite::fromJSON(sprintf("[%s]", toString(lines)),
                                                        simplifyMatrix = FALSE))
})

test_that("smooth, by every method", {
  methods <- Find(function(option) option$name == "method", declared$smooth$options)$choices
  expect_gt(length(methods), 5)
  cells <- read_exactly(sample_file)
  for (method in methods) {
    fit <- mz_smooth(cells, sex = "male", ages = 60:75, years = c(2001, 2012), method = method)
    expect_rows(fit, saved_by_program("smooth", sample_file, men_flags, "--method", method))
  }
})

test_that("options reach the engine whole", {
  fit <- mz_smooth(sample_file, sex = factor("male"), ages = "60:75", years = 2001:2012,
                   lambda = c(a = 1 / 3, b = NA, c = 2), cohorts = c(1935, 1940),
                   periods = numeric(), safeguards = FALSE)
  expect_rows(fit, saved_by_program("smooth", sample_file, men_flags, "--lambda",
                                    "0.3333333333333333,auto,2", "--cohorts", "1935,1940",
                                    "--periods", "none", "--safeguards", "off"))
  expect_identical(summary(fit)$settings$fixed$lambda_xx, 1 / 3)
})

test_that("cv", {
  expect_rows(mz_cv(sample_file, sex = "male", ages = 60:75, years = 2001:2012, method = "l1",
                    folds = 4, seed = 5),
              saved_by_program("cv", sample_file, men_flags, "--method", "l1", "--folds", 4,
                               "--seed", 5))
})

test_that("graduate, with a basis in any form", {
  basis <- mz_graduate(sample_file, years = 2010:2012, method = "whittaker")
  file <- saved_by_program("graduate", sample_file, "--years", "2010:2012", "--method", "whittaker")
  expect_rows(basis, file)
  expected <- saved_by_program("graduate", sample_file, men_flags, "--method", "lidstone",
                               "--basis", file)
  for (form in list(basis, as.data.frame(basis), file)) {
    table <- suppressMessages(mz_graduate(sample_file, sex = "male", ages = 60:75, basis = form,
                                          years = 2001:2012, method = "lidstone"))
    expect_rows(table, expected)
  }
})

test_that("forecast", {
  expect_rows(mz_forecast(sample_file, sex = "male", ages = 60:75, years = 2001:2012, horizon = 5,
                          leave_out = 2005:2006),
              saved_by_program("forecast", sample_file, men_flags, "--horizon", 5,
                               "--leave-out", "2005:2006"))
})

test_that("lifetable, from data and from a fit", {
  expect_rows(mz_lifetable(sample_file, years = 2012, interest = 0.023),
              saved_by_program("lifetable", sample_file, "--years", 2012, "--interest", "2.3%"))
  fit <- mz_smooth(sample_file, sex = "male", years = 2008:2012, method = "adaptive")
  file <- saved_by_program("smooth", sample_file, "--sex", "male", "--years", "2008:2012",
                           "--method", "adaptive", extension = ".h5")
  expect_rows(mz_lifetable(fit), saved_by_program("lifetable", file))
})

test_that("bias", {
  expected <- read.csv(text = program("bias", "--law", "da", "--z", "3,6"))
  expect_identical(mz_bias(law = "da", z = c(3, 6)), expected)
})

test_that("simulate", {
  expect_rows(mz_simulate(radix = 1e5, effect_scale = 2, seed = 7),
              saved_by_program("simulate", "--radix", "100000", "--effect-scale", 2, "--seed", 7))
})

test_that("sweep and predictions", {
  study <- small_study()
  scores <- mz_sweep(study, tempfile(fileext = ".h5"))
  file <- saved_by_program("sweep", study, extension = ".h5")
  expect_rows(scores, saved_by_program("export", file))
  expect_rows(mz_predictions(scores), saved_by_program("export", file, "--predictions"))
})

test_that("a study in parts gives its result at the last", {
  study <- small_study()
  output <- tempfile(fileext = ".h5")
  expect_warning(first <- mz_sweep(study, output, part = c(1, 2)), "not finished",
                 class = "marzipan_warning")
  expect_null(first)
  expect_equal(nrow(as.data.frame(mz_sweep(study, output, part = c(2, 2)))), 4)
})

test_that("load, save and report", {
  file <- saved_by_program("smooth", sample_file, men_flags, extension = ".h5")
  fit <- mz_load(file)
  csv <- saved_by_program("export", file)
  expect_rows(fit, csv)
  expect_rows(mz_load(fit, years = 2005), saved_by_program("export", file, "--years", 2005))
  expect_identical(readLines(mz_save(fit, tempfile(fileext = ".csv"))), readLines(csv))
  page <- readLines(saved_by_program("report", file, extension = ".html"), encoding = "UTF-8")
  expect_identical(readLines(mz_report(fit, tempfile(fileext = ".html")), encoding = "UTF-8"), page)
  expect_identical(strsplit(mz_report(fit), "\n")[[1]], page)
})
