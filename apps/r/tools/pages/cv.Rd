\description{
Holds out each fold of cells in turn, fits the others, and predicts it.
}
\value{
A \link[=mz_result]{result} with \code{fold}, \code{log_observed} and \code{log_predicted} for each
cell that was held out. The errors \code{mae} and \code{mse} are in \code{summary(result)$parts}.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
cv <- mz_cv(denmark, sex = "male", ages = 60:80, years = 2000:2012, method = "l1", folds = 5)
summary(cv)$parts$mae
}
