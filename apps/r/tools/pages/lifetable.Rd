\description{
Makes period or cohort life tables from data, a fit or a graduation. The uncertainty of the rates
is carried into life expectancy.
}
\value{
A \link[=mz_result]{result} with \code{mx}, \code{qx}, \code{ax}, \code{lx}, \code{dx}, \code{Lx},
\code{Tx} and \code{ex} for each year and age.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
tables <- mz_lifetable(denmark, years = 2000:2012)
subset(as.data.frame(tables), age == 65 & year == 2012)
plot(tables, ages = 65)
}
