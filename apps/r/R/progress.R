# A bar on standard error, which appears only once a job has run for `delay` seconds. In a log,
# where nothing can be drawn over, there is a line for each tenth of the work.
progress_bar <- function(delay, redraws = interactive() || isatty(stderr())) {
  start <- proc.time()[["elapsed"]]
  shown <- NULL
  show <- function(stage, done) {
    state <- if (redraws) progress_line(stage, done) else floor(10 * done)
    if (proc.time()[["elapsed"]] - start < delay || identical(state, shown)) return()
    shown <<- state
    draw(if (redraws) c("\r", state) else c(trimws(progress_line(stage, done)), "\n"))
  }
  close <- function() {
    if (is.character(shown)) draw(c("\r", strrep(" ", nchar(shown, "width")), "\r"))
  }
  draw <- function(text) cat(text, sep = "", file = stderr())
  list(show = show, close = close)
}

# Always of one width, so that it covers the last, and never so wide that it wraps.
progress_line <- function(stage, done) {
  bar <- sprintf("[%-20s] %3d%% ", strrep("=", floor(20 * done)), floor(100 * done))
  width <- getOption("width") - 1
  format(strtrim(paste0(bar, encodeString(stage)), width), width = width)
}
