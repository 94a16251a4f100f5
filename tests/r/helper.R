testthat::local_edition(3, testthat::teardown_env())

root <- normalizePath("../..")
sample_file <- file.path(root, "data", "denmark.csv")
denmark <- read.csv(sample_file)
men <- denmark[denmark$sex == "male" & denmark$age %in% 60:75 & denmark$year > 2000, ]
men_flags <- c("--sex", "male", "--ages", "60:75", "--years", "2001:2012")

# Its standard output, or an error with all that it said.
shell <- function(command, ..., env = character()) {
  log <- tempfile()
  output <- suppressWarnings(system2(command, shQuote(c(...)), TRUE, log, env = env))
  if (!is.null(attr(output, "status"))) stop(paste(c(output, readLines(log)), collapse = "\n"))
  output
}

program <- function(...) shell(Sys.getenv("MARZIPAN_PROGRAM"), ...)

rscript <- function(...) shell(file.path(R.home("bin"), "Rscript"), "--vanilla", ...)

saved_by_program <- function(..., extension = ".csv") {
  file <- tempfile(fileext = extension)
  program(..., "-o", file)
  file
}

# R's own parser may miss the nearest double by one place, and JSON's does not.
exact_numbers <- function(text) {
  json <- sprintf("[%s]", toString(ifelse(is.na(text), "null", text)))
  as.double(jsonlite::parse_json(json, simplifyVector = TRUE))
}

read_exactly <- function(file) {
  table <- read.csv(file, colClasses = "character", na.strings = "", check.names = FALSE)
  is_number <- function(text) all(grepl("^[-0-9.e+]+$", text) | is.na(text))
  table[] <- lapply(table, function(text) if (is_number(text)) exact_numbers(text) else text)
  table
}

# To the last bit.
expect_rows <- function(result, file) {
  as_read <- function(x) if (is.numeric(x) || all(is.na(x))) as.double(x) else x
  table <- as.data.frame(result)
  table[] <- lapply(table, as_read)
  expect_gt(nrow(table), 0)
  expect_identical(table, read_exactly(file))
}

expect_refused <- function(code, text) {
  expect_error(code, text, fixed = TRUE, class = "marzipan_input_error")
}

by_age_and_year <- function(cells, measure) tapply(cells[[measure]], cells[c("age", "year")], c)

small_study <- function() {
  file <- tempfile(fileext = ".toml")
  writeLines(c(sprintf('inputs = ["%s"]', sample_file), 'methods = ["l1", "pspline"]',
               'windows = [{ ages = "60:70", years = "2003:2012" }]', "folds = 3"), file)
  file
}
