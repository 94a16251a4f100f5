# A bar on standard error, which appears only once a job has run for `delay` seconds. In a log,
# where nothing can be drawn over, there is a line for each tenth of the work.
progress_bar <- function(delay, redraws = interactive() || isatty(stderr())) {
  start <- proc.time()[["elapsed"]]
  shown <- ""
  show <- function(stage, done) {
    if (proc.time()[["elapsed"]] - start < delay) return()
    line <- progress_line(stage, if (redraws) done else floor(10 * done) / 10)
    if (line != shown) cat(if (redraws) "\r", line, if (!redraws) "\n", sep = "", file = stderr())
    shown <<- line
  }
  close <- function() {
    blank <- strrep(" ", nchar(shown, "width"))
    if (redraws && nzchar(shown)) cat("\r", blank, "\r", sep = "", file = stderr())
  }
  list(show = show, close = close)
}

# Always of one width, so that it covers the last, and never so wide that it wraps.
progress_line <- function(stage, done) {
  bar <- sprintf("[%-20s] %3d%% ", strrep("=", floor(20 * done)), floor(100 * done))
  width <- getOption("width") - 1
  format(strtrim(paste0(bar, encodeString(stage)), width), width = width)
}
