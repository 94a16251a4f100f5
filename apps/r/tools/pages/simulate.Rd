\description{
Draws deaths from a surface that follows the law of Heligman and Pollard, with ridges. Its draws
depend on \code{seed} alone, and not on \code{set.seed()}.
}
\value{
A \link[=mz_result]{result} that any job takes as data, with \code{true_log_rate},
\code{true_cohort_effect} and \code{true_period_effect}.
}
\examples{
surface <- mz_simulate(ages = 50:80, seed = 7)
fit <- mz_smooth(surface, method = "adaptive")
mean(abs(fitted(fit, "link") - as.data.frame(surface)$true_log_rate))
}
