#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/execution.hpp"
#include "marzipan/cross_validate.hpp"
#include "smooth/observations.hpp"

namespace marzipan {

// Far past any use, and small enough that no objective overflows.
inline constexpr double kLargestParameter = 1e30;

inline bool asks_for_ridges(const Settings& settings) {
  const auto asked_for = [](const Ridges& ridges) {
    return ridges.choice == Ridges::Choice::all || !ridges.years.empty();
  };
  return asked_for(settings.cohorts) || asked_for(settings.periods);
}

// All that a fit needs besides the data.
struct Choice {
  Parameters parameters;
  std::vector<int> cohorts;
  std::vector<int> periods;
  std::optional<double> score;
  std::vector<std::string> warnings;
  std::any state;  // whatever else the method keeps for its fit
  std::optional<Search> search = {};
  std::vector<Safeguarded> safeguarded = {};  // where they changed the choice
};

// Fitted values for held-out cells, and how the least good of their fits ended.
struct Predictions {
  std::vector<double> log_predicted;
  std::string solver;
  Status status = Status::optimal;
  double gap = 0;
};

// Joins one part for each of `labels`. Each holds just the cells of its fold, in their order.
Predictions join_folds(std::span<const Predictions> parts, const Folds& folds,
                       std::span<const int> labels);

void serialize(auto& archive, Predictions& predictions) {
  auto& [log_predicted, solver, status, gap] = predictions;
  archive(log_predicted, solver, status, gap);
}

// A way to smooth a surface. To add one, implement this and list it in methods.cpp.
class Method {
 public:
  virtual ~Method() = default;

  virtual bool takes_weights() const = 0;

  // Groups of cells and withheld counts; and `ungroup_to` and `joint` among the settings.
  virtual bool takes_groups() const { return false; }

  // Roughly, on one core; it orders and estimates the work of a study.
  virtual double seconds_to_tune(const Grid& grid, const Settings& settings) const = 0;

  // Collective. Whether each fit may take all the ranks, so that fits must run one after another.
  virtual bool needs_all_ranks(const Grid& /*grid*/, const Settings& /*settings*/,
                               const Execution& /*execution*/) const {
    return false;
  }

  // Whether choose() would look at the data.
  virtual bool needs_tuning(const Settings& settings) const = 0;

  // Whether choose() picks the years that have a ridge.
  virtual bool finds_periods(const Settings& /*settings*/) const { return false; }

  // Whatever the settings leave open. Throws InputError for settings that the method cannot take.
  virtual Choice choose(const Observations& cells, const Settings& settings,
                        const Execution& execution) const = 0;

  // Fills in the fitted arrays and how the solve ended. Takes the cells that choose() had, or
  // fewer.
  virtual Fit fit(const Observations& cells, const Settings& settings, const Choice& choice,
                  const Execution& execution) const = 0;

  // Each fold in `labels` from a fit to all the other cells; kMissing elsewhere.
  virtual Predictions predict(const Observations& cells, const Folds& folds,
                              std::span<const int> labels, const Settings& settings,
                              const Choice& choice, const Execution& execution) const = 0;
};

std::vector<std::string_view> method_names();

// Throws InputError, listing the methods, unless `name` is one.
const Method& find_method(std::string_view name);

// Throws InputError if the settings ask their method for what only another can do.
void check_method(const Settings& settings);

// smooth(), on the threads and ranks of an execution, for a surface that has been through
// groups::ungrouped().
Fit smooth_in(const Surface& surface, const Settings& settings, const Execution& execution);

// The same for several that are fitted together.
std::vector<Fit> smooth_jointly(const std::vector<Surface>& surfaces, const Settings& settings,
                                const Execution& execution);

}  // namespace marzipan
