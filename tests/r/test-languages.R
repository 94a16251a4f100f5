# The shell, R and Python together.

python <- function(...) shell(Sys.getenv("MARZIPAN_PYTHON"), "-B", ...)

# The first block of a language under the README's heading "Use".
readme_block <- function(language) {
  lines <- readLines(file.path(root, "README.md"))
  lines <- lines[-seq_len(match("## Use", lines))]
  lines <- lines[-seq_len(match(paste0("```", language), lines))]
  paste(lines[seq_len(match("```", lines) - 1)], collapse = "\n")
}

# In a folder of its own, laid out as the checkout is.
folder_after <- function(language, run) {
  code <- tempfile()
  writeLines(readme_block(language), code)
  folder <- tempfile()
  dir.create(file.path(folder, "build"), recursive = TRUE)
  file.symlink(c(file.path(root, "data"), Sys.getenv("MARZIPAN_PROGRAM")),
               file.path(folder, c("data", "build/marzipan")))
  withr::with_dir(folder, run(code))
  folder
}

folders <- c(folder_after("sh", function(code) shell("bash", "-e", code)),
             folder_after("r", rscript), folder_after("python", python))
csv_of <- function(file) readLines(saved_by_program("export", file))

test_that("the README's three analyses give the same life tables", {
  tables <- lapply(file.path(folders, "life.csv"), readLines)
  expect_match(tables[[1]][1], "ex_lower")
  expect_identical(tables[[2]], tables[[1]])
  expect_identical(tables[[3]], tables[[1]])
  expect_true(all(file.size(file.path(folders, "fit.html")) > 1e5))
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
