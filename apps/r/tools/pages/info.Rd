\description{
Counts the ages, years, missing cells and cells with no deaths of each population and sex.
}
\value{
A data frame with a row for each population and sex.
}
\examples{
denmark <- system.file("extdata", "denmark.csv", package = "marzipan")
mz_info(denmark)
}
