\description{
Makes one page of pictures and tables, which needs no other file and no network.
}
\value{
Invisibly, \code{output}; or without that, the text of the page.
}
\examples{
fit <- mz_smooth(mz_simulate(ages = 50:80), method = "adaptive")
page <- mz_report(fit, tempfile(fileext = ".html"))
if (interactive()) browseURL(page)
}
