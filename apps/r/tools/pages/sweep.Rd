\description{
Cross-validates each method of a study file on each of its populations, sexes and windows. A journal
is kept beside \code{output}, so a study that is stopped goes on when it is run again.
}
\value{
A \link[=mz_result]{result} with a row for each score, or \code{NULL}, with a warning, if the study is
not finished.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
study <- tempfile(fileext = ".toml")
writeLines(c(sprintf("inputs = [\\"\%s\\"]", denmark), "methods = [\\"l1\\", \\"pspline\\"]",
             "windows = [{ ages = \\"60:80\\", years = \\"2000:2012\\" }]", "folds = 3"), study)
scores <- mz_sweep(study, tempfile(fileext = ".h5"))
as.data.frame(scores)
plot(scores)
}
