\description{
Carries death rates on for \code{horizon} years, from data or from a fit by \code{\link{mz_smooth}}.
}
\value{
A \link[=mz_result]{result} with the past years and those ahead, which \code{forecast} marks. It has
\code{fitted_rate}, and a 95\% interval for its log from \code{log_lower} to \code{log_upper}.
\code{\link{mz_lifetable}} takes it as it takes a fit.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
ahead <- mz_forecast(denmark, ages = 60:90, years = 1990:2012, horizon = 10)
tail(as.data.frame(ahead))
}
