# Writes the Danish samples from the R package Epi. Run it from the top folder.

utils::data("M.dk", "N.dk", package = "Epi")
counts <- get("M.dk")
census <- get("N.dk")

tidy <- with(counts, data.frame(
  population = "DNK", sex = c("male", "female")[sex], year = P, age = A,
  deaths = D, exposure = Y, open_age = +(A == 99)
))
tidy <- tidy[order(tidy$sex, tidy$year, tidy$age), ]
write.csv(tidy, "data/denmark.csv", row.names = FALSE, quote = FALSE)

# As an office's PxWeb table: a row for each sex and age under their total, and the years across.
write_wide <- function(rows, measure, path) {
  ages <- c("Total", "0 years", "1 year", paste(2:98, "years"), "99 years and over")
  blocks <- lapply(1:2, function(sex) {
    own <- rows[rows$sex == sex & rows$P >= 1974, ]
    values <- tapply(own[[measure]], own[c("A", "P")], sum)
    data.frame(
      region = "Denmark", sex = c("Men", "Women")[sex], age = ages,
      rbind(colSums(values), values),
      check.names = FALSE, row.names = NULL
    )
  })
  write.csv(do.call(rbind, blocks), path, row.names = FALSE)
}
write_wide(counts, "D", "data/download/deaths.csv")
write_wide(census, "N", "data/download/population.csv")
