\name{mz_result}
\alias{mz_result}
\alias{as.data.frame.mz_result}
\alias{print.mz_result}
\alias{summary.mz_result}
\alias{print.summary.mz_result}
\alias{fitted.mz_result}
\alias{residuals.mz_result}
\alias{predict.mz_result}
\title{Results}
\description{
A job's result is a plain value, which \code{saveRDS} keeps and every later release opens. Reach its
contents through these methods.
}
\usage{
\method{as.data.frame}{mz_result}(x, ...)
\method{print}{mz_result}(x, ...)
\method{summary}{mz_result}(object, ...)
\method{fitted}{mz_result}(object, type = c("response", "link"), ...)
\method{residuals}{mz_result}(object, ...)
\method{predict}{mz_result}(object, newdata = NULL, type = c("response", "link"),
  interval = FALSE, ...)
}
\arguments{
\item{x, object}{A result. The last three methods need one with fitted values.}
\item{type}{Death rates, or with \code{"link"} their natural logs.}
\item{newdata}{A data frame of cells, with whichever of \code{population}, \code{sex}, \code{year}
and \code{age} vary in the result. A cell outside the result gets \code{NA}, with a warning.}
\item{interval}{\code{TRUE} for the 95\% interval of the true rate, where the method gives one.}
\item{...}{Passed on by \code{as.data.frame}, and otherwise ignored.}
}
\value{
\code{as.data.frame} gives the rows and columns of the program's CSV. \code{fitted} and
\code{residuals} give a number for each of those rows. A residual is the observed log rate less the
fitted one, and is \code{NA} where there are no deaths. \code{predict} gives a vector, or with
\code{interval} a matrix of \code{fit}, \code{lwr} and \code{upr}.

\code{summary} gives a list with the result's \code{kind}, \code{settings}, \code{seed},
\code{program_version} and \code{warnings}; its \code{summary} as text; \code{complete}, which says
that every solver reached its optimum; and \code{parts}, a data frame of what was found for each
population and sex, such as the penalties and the ridges.
}
\seealso{\code{\link{plot.mz_result}}, \code{\link{mz_demogdata}}, \code{\link{mz_save}}}
\examples{
fit <- mz_smooth(mz_simulate(ages = 50:80), method = "adaptive")
summary(fit)$parts$cohorts
head(as.data.frame(fit))
sd(residuals(fit), na.rm = TRUE)
predict(fit, data.frame(year = 2020, age = c(65, 80)), interval = TRUE)
}
