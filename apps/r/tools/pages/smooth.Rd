\description{
Splits the log death rate into a smooth surface, ridges along birth cohorts and ridges along
calendar years. Penalties and ridges that are not given are chosen from the data. The default
method is MARCIP1, of Dokumentov, Hyndman and Tickle. \code{"adaptive"} makes the same split from
the Poisson likelihood: it needs exposures, and gives 95\% intervals.
}
\value{
A \link[=mz_result]{result} with a row for each cell: \code{log_observed}, \code{log_smooth},
\code{cohort_effect}, \code{period_effect}, their sum \code{log_fitted}, \code{residual} and
\code{fitted_rate}; and \code{log_lower} and \code{log_upper} if the method gives an interval.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
fit <- mz_smooth(denmark, sex = "female", ages = 60:90, method = "adaptive")
fit
plot(fit, "cohort_effect")

# Two penalties fixed, and one tuned
mz_smooth(denmark, sex = "male", ages = 60:80, method = "l1", lambda = c(0.5, NA, 2))
}
