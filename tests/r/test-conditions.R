test_that("bad data are refused by row, in the user's own call", {
  men$deaths[5] <- -1
  error <- expect_refused(mz_smooth(men), "data, row 5: deaths")
  expect_identical(conditionCall(error), quote(mz_smooth(men)))
  expect_s3_class(error, "marzipan_error")
})

test_that("what is not data is refused", {
  expect_refused(mz_smooth(), "data must be given")
  expect_refused(mz_smooth(NULL), "data must be given")
  for (empty in list(men[0, ], data.frame(), list(), character())) {
    expect_refused(mz_smooth(empty), "data is empty")
  }
  for (other in list(1:3, mean, NA_character_, array(1, c(2, 2, 2)))) {
    expect_refused(mz_smooth(other), "data must be paths")
  }
  expect_refused(mz_smooth(list(men, 3)), "data[[2]] must be paths")
  expect_refused(mz_smooth(matrix(1, 9, 9)), "ages as row names")
  expect_refused(mz_smooth("absent.csv"), "absent.csv: cannot be read")
  expect_refused(mz_save(mz_read(men)), "output must be given")
  expect_refused(mz_save(mz_read(men), c("a.csv", "b.csv")), "output must be one value")
})

test_that("bad options are refused, as R spells them", {
  expect_refused(mz_smooth(men, meth = "l1"), "no option 'meth'")
  expect_refused(mz_smooth(men, file = sample_file), "no option 'file'")
  expect_refused(mz_smooth(men, "l1"), "options must be named")
  expect_refused(mz_smooth(men, ages = c(60, 62, 70)), "ages = [60,62,70]")
  expect_refused(mz_smooth(men, lambda = c(1, 1, Inf)), "lambda_tt is inf")
  expect_refused(mz_smooth(men, log_rates = "yes"), "log_rates")
  expect_refused(mz_smooth(men, method = mean), "method must be a vector")
  expect_refused(mz_cv(men, folds = men), "folds must be a vector")
  expect_refused(mz_smooth(men, quiet = NA), "quiet must be")
  per_thousand <- data.frame(men[c("year", "age")], rate = 1000 * men$deaths / men$exposure)
  expect_refused(mz_smooth(per_thousand), " rates_per")
})

test_that("a damaged result is refused", {
  result <- mz_read(men)
  result$bytes <- result$bytes[1:100]
  expect_refused(as.data.frame(result), "damaged")
  expect_refused(mz_smooth(result), "damaged")
  result$bytes <- "text"
  expect_refused(print(result), "not a result")
})

test_that("notes are messages, and doubts are warnings", {
  expect_message(mz_read(men[c("year", "age", "deaths")]), class = "marzipan_message")
  expect_warning(fit <- mz_smooth(men, method = "l1", lambda = c(1, 1, 1), max_iterations = 1),
                 class = "marzipan_warning")
  expect_false(summary(fit)$complete)
  expect_output(print(summary(fit)), "Warning: ")
})

test_that("the bar waits, draws over itself, and leaves nothing", {
  drawn <- function(...) {
    bar <- progress_bar(...)
    capture.output(type = "message", {
      for (done in c(0.5, 0.51, 1)) bar$show("fitting", done)
      bar$close()
    })
  }
  expect_length(drawn(delay = 100, redraws = TRUE), 0)
  expect_match(drawn(0, redraws = TRUE), "^\r\\[={10} {10}\\]  50% fitting +\r.*100%.*\r +\r$")
  expect_length(drawn(0, redraws = FALSE), 2)
})

test_that("the engine's progress is shown, unless the job is quiet", {
  # A clock that gains a minute at each look makes any job a long one.
  package <- asNamespace("marzipan")
  now <- 0
  clock <- list2env(list(proc.time = function() c(elapsed = now <<- now + 60)), parent = package)
  hasty <- list2env(list(progress_bar = `environment<-`(progress_bar, clock)), parent = package)
  run <- `environment<-`(watched, hasty)
  shown <- function(quiet) {
    capture.output(type = "message", invisible(
      run("cv", inputs_of(men, "data"), list(threads = 1), quiet)
    ))
  }
  expect_match(shown(FALSE), "% DNK male")
  expect_length(shown(TRUE), 0)
})
