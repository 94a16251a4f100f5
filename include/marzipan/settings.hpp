#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace marzipan {

// By name. `l1` has lambda_xx, lambda_xt and lambda_tt; `marcip1` adds lambda_cohort, theta_cohort,
// lambda_period and theta_period. docs/methods.md has those of the other methods.
using Parameters = std::map<std::string, double, std::less<>>;

enum class Weights { none, poisson };

// How `pspline` chooses its penalties.
enum class Criterion { bic, aic };

// For thin cells, the oldest ages and shocks of several years. `off` leaves the published methods.
enum class Safeguards { on, off };

// How `marcip1`, `l1` and `thin-plate` look for their penalties.
enum class Search { gradient, nelder_mead };

// Which cohorts (by year of birth) or calendar years get a ridge.
struct Ridges {
  enum class Choice { screened, all, listed };

  Choice choice = Choice::screened;
  std::vector<int> years = {};  // for `listed`; empty means none
};

// What to fit, and how. Whatever is not fixed here is chosen from the data.
struct Settings {
  std::string method = "marcip1";
  Weights weights = Weights::none;
  Criterion criterion = Criterion::bic;
  Parameters fixed = {};
  Ridges cohorts = {};
  Ridges periods = {};
  std::string solver = "auto";
  std::optional<double> gap = {};  // at which the reported fits stop; by default, the solver's
  std::optional<int> max_iterations = {};
  int threads = 0;  // 0: OpenMP's default. Results never depend on it.
  Safeguards safeguards = Safeguards::on;
  Search search = Search::gradient;
  std::uint64_t seed = 1;  // for random folds

  // For `adaptive`.
  std::optional<int> ungroup_to = {};  // spreads the open group over single ages, up to this one
  bool joint = false;                  // all the parts of a dataset borrow from each other
};

// Told what is being done and about what share of the work, 0 to 1, is behind. It is called on the
// thread that called the job.
using Progress = std::function<void(std::string_view stage, double done)>;

std::string_view to_string(Weights weights);
std::string_view to_string(Criterion criterion);
std::string_view to_string(Safeguards safeguards);
std::string_view to_string(Search search);

}  // namespace marzipan
