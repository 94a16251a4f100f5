test_that("every job of the engine is a function, with all its options", {
  expect_setequal(getNamespaceExports("marzipan"), paste0("mz_", c(names(declared), "demogdata")))
  for (name in names(declared)) {
    options <- vapply(declared[[name]]$options, `[[`, "", "name")
    expect_identical(setdiff(options, names(formals(paste0("mz_", name)))), character())
  }
})

test_that("the help pages agree with the functions", {
  for (check in list(tools::undoc, tools::codoc, tools::checkDocFiles)) {
    expect_identical(format(check("marzipan")), character())
  }
})

test_that("each page's example runs", {
  withr::local_pdf(NULL)
  for (page in tools::Rd_db("marzipan")) {
    file <- tempfile()
    tools::Rd2ex(page, file)
    expect_error(capture.output(source(file, local = new.env(), print.eval = TRUE)), NA)
  }
})

test_that("the package and the recipe have the program's version", {
  version <- format(packageVersion("marzipan"))
  expect_identical(summary(mz_simulate())$program_version, version)
  recipe <- readLines(file.path(root, "jobs/recipe/recipe.yaml"))
  expect_true(paste("  version:", version) %in% recipe)
})

test_that("the shared object exports only its entry", {
  file <- getLoadedDLLs()$marzipan[["path"]]
  expect_identical(sub(".* ", "", shell("nm", "--dynamic", "--defined-only", file)),
                   "R_init_marzipan")
})
