\description{
Gives the bias of the estimators of \code{mz_graduate(method = "log-linear")} when a share of the
errors are outliers, as in the figures of Rieder (1996).
}
\value{
A data frame.
}
\examples{
mz_bias(law = "da", z = c(3, 6), sigma = 0.375)
}
