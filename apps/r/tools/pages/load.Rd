\description{
Opens an HDF5 file that was saved from R, from Python or by the program \command{marzipan}.
}
\value{
A \link[=mz_result]{result}.
}
\examples{
file <- mz_save(mz_simulate(), tempfile(fileext = ".h5"))
mz_load(file, years = 2010:2020)
}
