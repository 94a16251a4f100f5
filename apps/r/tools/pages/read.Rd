\description{
Reads files of the Human Mortality Database, the tables of statistical offices, or data in memory.
Every job reads its own data, so this is needed only to look at them, or to read them once for many jobs.
}
\value{
A \link[=mz_result]{result} with \code{deaths}, \code{exposure} and \code{rate} for each cell.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
old <- mz_read(denmark, sex = "female", ages = 60:90)
head(as.data.frame(old))
}
