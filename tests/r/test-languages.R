# The shell, R and Python together.

python <- function(...) shell(Sys.getenv("MARZIPAN_PYTHON"), "-B", ...)

page <- function(name) readLines(file.path(root, name), encoding = "UTF-8")

# The lines of all the blocks of one language.
code_in <- function(lines, language) {
  is_fence <- startsWith(lines, "```")
  last_fence <- c("", lines[is_fence])[cumsum(is_fence) + 1]
  lines[!is_fence & last_fence == paste0("```", language)]
}

runners <- list(sh = function(code) shell("bash", "-e", code), r = rscript, python = python)

# For each language, a folder of its own in which its code has run, with the program on the path.
folders_after <- function(lines) {
  withr::local_path(dirname(Sys.getenv("MARZIPAN_PROGRAM")))
  vapply(names(runners), function(language) {
    code <- tempfile()
    writeLines(code_in(lines, language), code)
    folder <- tempfile()
    dir.create(folder)
    file.symlink(file.path(root, "data"), folder)
    withr::with_dir(folder, runners[[language]](code))
    folder
  }, "", USE.NAMES = FALSE)
}

expect_same_in_all <- function(folders, name, column) {
  tables <- lapply(file.path(folders, name), readLines)
  expect_match(tables[[1]][1], column)
  expect_identical(tables[[2]], tables[[1]])
  expect_identical(tables[[3]], tables[[1]])
}

readme <- page("README.md")
folders <- folders_after(readme[-seq_len(match("## Use", readme))])
csv_of <- function(file) readLines(saved_by_program("export", file))

test_that("the README's three analyses give the same life tables", {
  expect_same_in_all(folders, "life.csv", "ex_lower")
  expect_true(all(file.size(file.path(folders, "fit.html")) > 1e5))
})

test_that("the tutorial works in each language, and gives the figures that it quotes", {
  lines <- page("docs/tutorial.md")
  ends <- folders_after(lines)
  expect_same_in_all(ends, "life.csv", "ex_lower")
  expect_same_in_all(ends, "cohort.csv", "annuity_lower")
  expect_true(all(file.size(outer(ends, c("fit.html", "forecast.html"), file.path)) > 1e5))

  text <- paste(lines, collapse = " ")
  life <- read.csv(file.path(ends[1], "life.csv"))
  cohort <- read.csv(file.path(ends[1], "cohort.csv"))
  expect_match(text, sprintf("`ex` is %.1f years", life$ex[1]), fixed = TRUE)
  annuity <- cohort$annuity_due[cohort$sex == "female" & cohort$age == 65]
  expect_match(text, sprintf("is about %.0f:", annuity), fixed = TRUE)
  printed <- capture.output(print(mz_load(file.path(ends[1], "fit.h5"))))
  expect_identical(setdiff(trimws(code_in(lines, "text")), trimws(printed)), character())
})

test_that("a file saved from any of the three opens in each", {
  files <- file.path(folders, "fit.h5")
  expected <- saved_by_program("export", files[1])
  python("-c", "import marzipan, sys
for file in sys.argv[1:]:
    marzipan.load(file).to_pandas().to_csv(file + '.csv', index=False)", files)
  for (file in files) {
    expect_identical(csv_of(file), readLines(expected))
    expect_rows(mz_load(file), expected)
    expect_rows(mz_load(file), paste0(file, ".csv"))
  }
})
