\description{
Fits a curve by age to one table, pooling any years that are selected, and tests the fit.
}
\value{
A \link[=mz_result]{result} with \code{crude_rate} and \code{fitted_rate} for each age; and
\code{rate_lower} and \code{rate_upper} if the method gives an interval.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
men <- mz_graduate(denmark, sex = "male", years = 2010:2012, method = "whittaker")
men
plot(men)

# One year, against that table as a standard
mz_graduate(denmark, sex = "male", years = 2005, ages = 40:90, method = "lidstone", basis = men)
}
