#pragma once

// The forecasting methods, behind one function. To add one, list it in forecast.cpp.

#include "core/execution.hpp"
#include "forecast/errors.hpp"
#include "marzipan/forecast.hpp"
#include "smooth/observations.hpp"

namespace marzipan::forecasting {

// The past and the future of one population and sex, on one grid.
struct Projection {
  Grid grid;
  int origin = 0;  // the last year of the past

  // The log rate is the sum of these three.
  std::vector<double> log_smooth;
  std::vector<double> cohort_effect;
  std::vector<double> period_effect;

  std::vector<double> log_sd;   // a method gives the past's, and project() the rest
  std::vector<Source> sources;  // of the errors ahead

  Parameters parameters = {};
  std::vector<int> left_out = {};
  std::vector<int> shocks = {};  // those of them that were found, and not asked for
  std::vector<std::string> warnings = {};
  Status status = Status::optimal;
  double gap = 0;
  std::vector<double> variances = {};  // of adaptive's fit

  // All zeros.
  Projection(const Grid& past, int horizon);

  Grid past() const { return {grid.ages, {grid.years.first, origin}}; }
  Grid ahead() const { return {grid.ages, {origin + 1, grid.years.last}}; }
  double log_rate(std::size_t cell) const {
    return log_smooth[cell] + cohort_effect[cell] + period_effect[cell];
  }
};

std::vector<std::string_view> method_names();

// Throws InputError, listing the methods, unless `name` is one.
void check_name(std::string_view name);

// Those with which the surfaces are prepared, and adaptive is fitted.
Settings fit_settings(const Options& options);

// With no deaths in these years, nor in any group that reaches into them.
Surface without_years(Surface surface, const std::vector<int>& years);

// The surfaces have been through groups::ungrouped(). `fits` are adaptive's to just those, or
// empty. It uses no other rank. Throws InputError for options or data that allow no forecast.
std::vector<Projection> project(const std::vector<Surface>& surfaces, std::vector<Fit> fits,
                                const Options& options, const Execution& execution);

// The methods. Each names its own sources of error after `label`.
Projection lee_carter(const Observations& observations, int horizon, const std::string& label);
Projection age_period_cohort(const Observations& observations, int horizon,
                             const std::string& label);
Projection cairns_blake_dowd(const Observations& observations, int horizon,
                             const std::string& label);
std::vector<Projection> carry_on(const std::vector<Surface>& surfaces, const std::vector<Fit>& fits,
                                 const Options& options);

// Brings the improvement at each age round to the long-term rate.
void impose_long_term(double rate, int convergence, Projection& projection);

}  // namespace marzipan::forecasting
