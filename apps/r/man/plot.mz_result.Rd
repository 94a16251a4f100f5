\name{plot.mz_result}
\alias{plot.mz_result}
\alias{autoplot.mz_result}
\title{Lexis maps and curves}
\description{
Draws one column of a result, with a panel for each population and sex. A surface is a map of ages
by years. With \code{years} it is a curve by age for each, and with \code{ages} a curve over time for
each. Curves show the observations and the interval, where there are any. A study is a chart of its
scores.
}
\usage{
\method{plot}{mz_result}(x, what = NULL, ages = NULL, years = NULL, ...)
\method{autoplot}{mz_result}(object, what = NULL, ages = NULL, years = NULL, ...)
}
\arguments{
\item{x, object}{A \link[=mz_result]{result}.}
\item{what}{The name of a column of \code{as.data.frame(x)}; by default its main one. Rates are
drawn as logs.}
\item{ages, years}{Those to draw. With both, the curves run along the one that has more.}
\item{...}{For \code{plot}, graphical parameters such as \code{main}.}
}
\value{
\code{plot} gives \code{x}, invisibly. \code{autoplot} gives a ggplot.
}
\examples{
fit <- mz_smooth(mz_simulate(ages = 50:80), method = "adaptive")
plot(fit, "cohort_effect")
plot(fit, years = c(2000, 2020))
if (requireNamespace("ggplot2", quietly = TRUE)) ggplot2::autoplot(fit, ages = c(60, 70))
}
