\name{marzipan-package}
\alias{marzipan-package}
\alias{marzipan}
\docType{package}
\title{Fast smoothing of mortality surfaces}
\description{
Start at \code{\link{mz_smooth}}, or if installed from the tarball, at \code{vignette("marzipan")}.
 Each job gives the same numbers
as the program \command{marzipan}, and its options are that program's flags, with underscores.
}
\section{Data}{
\describe{
\item{Paths}{Files or folders of the Human Mortality Database, CSV files, workbooks, archives, and
saved results.}
\item{A data frame}{With \code{year}, \code{age}, and either \code{rate} or any two of \code{deaths},
\code{exposure} and \code{rate}; if you wish, \code{population}, \code{sex} and \code{open_age}.
It is read as a file of its rows would be. \code{NA} is a missing cell.}
\item{Matrices}{With ages as row names and years as column names, as
\code{list(deaths = D, exposure = E)} or \code{list(rate = M)}. A name such as \code{"110+"} marks the
open group.}
\item{\code{demogdata}}{Of the type \code{"mortality"}. A series that is not a sex becomes a
population. The last age is an open group if its row name has a \code{+}, if it is 110, or if it is
85 or more and has more exposure than the age before.}
\item{\code{StMoMoData}}{Likewise. Initial exposures are made central, by taking off half the deaths.}
\item{A \code{vital}}{Keys other than age and sex name the population. The exposure is a column of
that name; else deaths over \code{Mortality}; else the population.}
\item{A result}{Of any job.}
\item{A list}{Of any of those.}
}
}
\section{Options}{
A value is text as on the command line, or a vector.
\tabular{ll}{
\code{FIRST:LAST} \tab \code{ages = 0:60} or \code{ages = c(0, 60)} \cr
\code{A,B,...} \tab \code{cohorts = c(1916, 1920)}; a penalty that is \code{NA} is tuned \cr
\code{KEY=VALUE,...} \tab \code{columns = c(year = "Jahr", age = "Alter")} \cr
\code{on} or \code{off} \tab \code{safeguards = FALSE}
}
}
\section{Conditions}{
Errors have the class \code{marzipan_error}, and also \code{marzipan_input_error} if the data or an
option is at fault. Warnings have the class \code{marzipan_warning}. Notes on how the data were read
are messages, of the class \code{marzipan_message}.

A job shows its progress after two seconds, and an interrupt stops it. Jobs use all the cores, so
within \code{parallel::mclapply} give \code{threads = 1}.
}
\section{The sample}{
\file{extdata/denmark.csv} holds Statistics Denmark's deaths and person-years for 1974--2012, from
the data set \code{M.dk} of the package Epi, by Bendix Carstensen and others (GPL-2 or later).
}
\examples{
denmark <- read.csv(system.file("extdata", "denmark.csv", package = "marzipan"))
men <- subset(denmark, sex == "male" & age \%in\% 60:80 & year > 1995)
deaths <- xtabs(deaths ~ age + year, men)
exposure <- xtabs(exposure ~ age + year, men)
mz_smooth(list(deaths = deaths, exposure = exposure))
}
