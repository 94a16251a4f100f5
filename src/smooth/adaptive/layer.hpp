#pragma once

// What fits of one population and of several share: one surface with its data, and the rounds in
// which its variances are estimated.

#include <functional>

#include "smooth/adaptive/mode.hpp"
#include "smooth/adaptive/terms.hpp"
#include "smooth/method.hpp"

namespace marzipan::adaptive {

// The usual change of a fit in a round, in standard errors, at which its variances have settled.
inline constexpr double kSettled = 0.015;

// The blocks must outlive it.
struct Layer {
  Layer(const Blocks& blocks, Detail detail, std::vector<Datum> data, int threads,
        const Grain& grain = {});

  Design design;
  solve::Gaussian gaussian;
  Likelihood likelihood;
  Point point;
  Posterior posterior;
};

inline Detail detail_for(const Settings& settings) {
  return settings.search == Search::nelder_mead ? Detail::plain : Detail::full;
}

// Throws InputError for a grid that is too large.
void check_size(const Grid& grid);

// The years, and then the cohorts. Unless the user lists some, all may have a ridge.
std::vector<bool> allowed_ridges(const Grid& grid, const Settings& settings,
                                 std::vector<std::string>& warnings);

// Tells the variances of any wars and epidemics, and returns where they are.
std::vector<Safeguarded> expect_shocks(const Observations& cells, const std::vector<bool>& allowed,
                                       Variances& variances);

// `step` takes a Newton step and gives its size, and `improve` moves the variances with a stride.
// It first brings the mode within a standard error, and ends once a round's step is under
// `settled`. Returns a warning if none is.
std::optional<std::string> estimate(const std::function<double()>& step,
                                    const std::function<void(double)>& improve, double settled,
                                    const Execution& execution);

// What the user should know of counts that vary less than Poisson's.
std::optional<std::string> dispersion_warning(std::span<const Observations> populations,
                                              const Variances& variances, const Grain& grain = {});

}  // namespace marzipan::adaptive
