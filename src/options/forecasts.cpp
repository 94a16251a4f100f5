// Forecasts, and their sample paths.

#include "forecast/forecast.hpp"
#include "options/declarations.hpp"
#include "options/declare.hpp"

namespace marzipan::options {
namespace {

constexpr int kLongestHorizon = 200;

// "2020,2021", or runs such as "1914:1919,1940".
std::vector<int> parse_years(Text text) {
  std::vector<int> years;
  if (text == "none") return years;
  for (const Text part : split_at_commas(text)) {
    const Range run = parse_range(part);
    if (run.first < 0 || run.last < run.first || run.last > kLastYear)
      throw InputError("expected years such as 2020,2021 or 1914:1919");
    for (int year = run.first; year <= run.last; ++year) years.push_back(year);
  }
  return distinct(years);
}

double parse_improvement(Text text) {
  const double rate = parse_rate(text);
  if (rate >= -0.05 && rate <= 0.1) return rate;
  throw InputError("expected a yearly rate from -5% to 10%, such as 0.015 or 1.5%");
}

}  // namespace

Groups forecast(forecasting::Options& options) {
  const std::vector<Text> methods = forecasting::method_names();
  return {{"Forecast",
           {option("horizon", "N", "Years after the last; it must be given", options.horizon,
                   whole_number(1, kLongestHorizon)),
            option("method", "NAME", listed(methods), options.method, parse_word, methods),
            option("leave_out", "YEAR,...", "Such as 2020,2021 or 1914:1919", options.leave_out,
                   parse_years),
            option("long_term_rate", "RATE", "Impose a yearly improvement, such as 1.5%",
                   options.long_term_rate, parse_improvement),
            option("convergence", "N", "Years until that takes over (default: 20)",
                   options.convergence, whole_number(1, kLongestHorizon))}},
          {"For adaptive",
           {toggle("joint", "Fit and forecast all the populations together", options.joint, true),
            option("ungroup_to", "AGE", "Spread the open group over single ages",
                   options.ungroup_to, whole_number(1, 130)),
            toggle("keep_shocks", "Let a leap in the last years bear on the trend",
                   options.finds_shocks, false)},
           {"adaptive"}}};
}

void PathsRequest::check() const {
  if (count.has_value() == !output.empty()) return;
  throw InputError("[[paths]] and [[paths_output]] go together; give both");
}

Group paths(PathsRequest& request) {
  return {"Sample paths",
          {unstored("paths", "N", "How many to draw", request.count, whole_number(1, 1'000'000)),
           unstored("paths_output", "FILE", "FILE.csv, for their log rates", request.output,
                    parse_word),
           seed(request.seed)}};
}

}  // namespace marzipan::options
