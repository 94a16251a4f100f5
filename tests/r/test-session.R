# The package is a good guest in R's process.

threads_running <- function() length(dir("/proc/self/task"))

# Left alone, it would run for many minutes.
long_job <- function() mz_cv(denmark, folds = 1000, quiet = TRUE)

test_that("an interrupt stops a job, and R goes on", {
  expected <- fitted(mz_smooth(men))
  system2("sh", c("-c", shQuote(paste("sleep 0.5; kill -INT", Sys.getpid()))), wait = FALSE)
  calls <- NULL
  note_calls <- function(condition) calls <<- lapply(sys.calls(), `[[`, 1)
  outcome <- tryCatch(withCallingHandlers(long_job(), interrupt = note_calls),
                      interrupt = function(condition) "interrupted")
  expect_identical(outcome, "interrupted")
  expect_true("mz_cv" %in% calls)
  expect_identical(fitted(mz_smooth(men)), expected)
})

test_that("an error from R in the midst of a job ends its threads", {
  mz_smooth(men)
  before <- threads_running()
  show <- function(stage, done) stop("from the bar")
  expect_error(.Call(engine_run, "cv", inputs_of(denmark, "data"), '{"folds": 1000}', show),
               "from the bar")
  # OpenMP's own end a moment after the thread that led them.
  for (attempt in 1:100) if (threads_running() > before) Sys.sleep(0.05)
  expect_lte(threads_running(), before)
})

test_that("children of a parent that has fitted give its results", {
  methods <- c("marcip1", "adaptive")
  fit <- function(method) {
    mz_smooth(denmark, ages = 60:70, years = 2001:2012, method = method, threads = 2)
  }
  expected <- lapply(lapply(methods, fit), as.data.frame)
  expect_identical(lapply(parallel::mclapply(methods, fit, mc.cores = 2), as.data.frame), expected)
})

test_that("a thousand small fits do not grow memory", {
  small <- men[men$age < 68 & men$year > 2004, ]
  megabytes_after <- function(fits) {
    for (k in seq_len(fits)) {
      as.data.frame(mz_smooth(small, method = "l1", lambda = c(1, 1, 1), threads = 1))
      if (k %% 10 == 0) gc(full = FALSE)
    }
    status <- readLines("/proc/self/status")
    as.numeric(gsub("\\D", "", grep("^VmRSS", status, value = TRUE))) / 1024
  }
  before <- megabytes_after(100)
  # Keeping each result alone would take 8.
  expect_lt(megabytes_after(1000) - before, 3)
})

test_that("a job leaves no file, and draws none of R's random numbers", {
  withr::local_dir(withr::local_tempdir())
  set.seed(1)
  state <- function() list(.Random.seed, dir(tempdir(), recursive = TRUE, all.files = TRUE))
  before <- state()
  mz_report(mz_smooth(mz_simulate(ages = 0:30), method = "adaptive"))
  expect_identical(state(), before)
})
