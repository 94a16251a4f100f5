\description{
Gives the predictions from which \code{\link{mz_sweep}} made its scores.
}
\value{
A \link[=mz_result]{result} with \code{log_observed} and \code{log_predicted} for each method and cell.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
study <- tempfile(fileext = ".toml")
writeLines(c(sprintf("inputs = [\\"\%s\\"]", denmark), "methods = [\\"l1\\", \\"pspline\\"]",
             "windows = [{ ages = \\"60:80\\", years = \\"2000:2012\\" }]", "folds = 3"), study)
scores <- mz_sweep(study, tempfile(fileext = ".h5"))
head(as.data.frame(mz_predictions(scores, sex = "male")))
}
