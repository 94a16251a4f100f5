#pragma once

// The numbers that each script of page/ draws.

#include "core/json.hpp"
#include "lifetable/rates.hpp"

namespace marzipan::report {

// "SWE female", or whichever of the two is known.
std::string name_of(const std::string& population, Sex sex);

// It keeps the page small.
std::vector<double> rounded(std::vector<double> values, double parts_of_one);

// By year. Where the ages end too early for a whole expectation of life, the years lived within
// them.
std::vector<double> expectancies(const lifetable::Rates& rates, bool is_whole);
Json expectancy_of(const Part& part);

Json columns_data(const Part& part);
Json cube_data(const Part& part);
Json surface_data(const Part& part);
Json forecast_data(const Part& part);
Json study_data(const Dataset& study);

}  // namespace marzipan::report
