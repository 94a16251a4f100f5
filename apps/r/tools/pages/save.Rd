\description{
The extension chooses the format. HDF5 keeps the whole result, for \code{\link{mz_load}}, Python
and the program \command{marzipan}. The file appears whole or not at all.
}
\value{
\code{output}, invisibly.
}
\examples{
file <- mz_save(mz_simulate(), tempfile(fileext = ".csv"))
head(read.csv(file))
}
