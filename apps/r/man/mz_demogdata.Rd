\name{mz_demogdata}
\alias{mz_demogdata}
\title{A fitted surface as demogdata}
\description{
Hands the fitted rates of one population to the package demography, or through it to StMoMo or vital.
}
\usage{
mz_demogdata(result, population = NULL)
}
\arguments{
\item{result}{A result of \code{\link{mz_smooth}}.}
\item{population}{Its name, where the result has several.}
}
\value{
An object of the class \code{demogdata}, with a series for each sex; an unstated sex is
\code{total}. \code{rate} holds the fitted rates, and \code{pop} the exposures. If the data ended in
an open group that was not fitted, the last row is that group, with its rate and with no exposure.
}
\examples{
smoothed <- mz_demogdata(mz_smooth(mz_simulate(ages = 50:80), method = "adaptive"))
str(smoothed)
}
