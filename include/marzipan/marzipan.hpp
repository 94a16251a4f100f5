#pragma once

// Every job.

#include "marzipan/error.hpp"
#include "marzipan/files.hpp"
#include "marzipan/fit.hpp"
#include "marzipan/forecast.hpp"
#include "marzipan/graduate.hpp"
#include "marzipan/life_tables.hpp"
#include "marzipan/simulate.hpp"
#include "marzipan/sweep.hpp"
#include "marzipan/version.hpp"
