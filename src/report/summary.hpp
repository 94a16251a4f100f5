#pragma once

// What summary() says of each kind of dataset. Each goes by the dataset alone, so that a result
// reads the same in memory and from its file.

#include "core/json.hpp"
#include "report/text.hpp"

namespace marzipan::report {

void summarise_fit(const Part& part, const Json& settings, Text& text);
void summarise_validation(const Part& part, const Json& settings, Text& text);
void summarise_forecast(const Part& part, Text& text);
void summarise_study(const Dataset& study, Text& text);

}  // namespace marzipan::report
