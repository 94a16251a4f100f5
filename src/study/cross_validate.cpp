#include "marzipan/cross_validate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

#include "core/parallel.hpp"
#include "core/progress.hpp"
#include "marzipan/error.hpp"
#include "smooth/method.hpp"

namespace marzipan {
namespace {

// The folds that hold any cell, ascending.
std::vector<int> checked_labels(const Observations& cells, const Folds& folds) {
  if (folds.size() != cells.grid.size()) {
    throw InputError(
        fmt::format("there are folds for {} cells, and the surface has {}; give one for each",
                    folds.size(), cells.grid.size()));
  }
  std::set<int> labels;
  std::set<int> with_rates;
  for (std::size_t cell = 0; cell < folds.size(); ++cell) {
    if (folds[cell] < 0) {
      throw InputError(fmt::format("age {} in {} has fold {}; a fold must be 0 or more",
                                   cells.grid.age(cell), cells.grid.year(cell), folds[cell]));
    }
    if (folds[cell] > 0) labels.insert(folds[cell]);
    if (cells.kind[cell] == CellKind::observed) with_rates.insert(folds[cell]);
  }
  if (with_rates.size() == 1) {
    throw InputError(with_rates.contains(0) ? "no fold holds a cell with deaths, so nothing can be "
                                              "scored; give folds for this window"
                                            : "one fold holds every cell with deaths, which leaves "
                                              "none to fit; use at least 2 folds");
  }
  return {labels.begin(), labels.end()};
}

class Validator {
 public:
  Validator(const Surface& surface, const Folds& folds, const Settings& settings)
      : method_(find_method(settings.method)),
        settings_(settings),
        folds_(folds),
        cells_(observe(surface, settings.weights, result_.warnings)),
        labels_(checked_labels(cells_, folds)) {
    result_.kind = cells_.kind;
    result_.log_observed = cells_.log_observed();
    result_.log_predicted.assign(folds.size(), kMissing);
  }

  Validation run(Tuning tuning, const Progress& progress) && {
    if (!method_.needs_tuning(settings_)) {
      choose_once(0, progress);
    } else if (tuning == Tuning::once) {
      choose_once(0.9, progress);
    } else {
      choose_in_each_fold(progress);
    }
    score();
    return std::move(result_);
  }

 private:
  void choose_once(double tuning_share, const Progress& progress) {
    const Choice choice = method_.choose(cells_, settings_, part(progress, 0, tuning_share));
    add(method_.predict(cells_, folds_, labels_, settings_, choice,
                        part(progress, tuning_share, 1)));
    for (const int label : labels_) add(label, choice);
  }

  void choose_in_each_fold(const Progress& progress) {
    std::vector<Choice> choices(labels_.size());
    std::mutex mutex;
    share_out(
        std::vector(labels_.size(), 1.0), thread_count(settings_.threads),
        [&](std::string_view, double done) { tell(progress, "tuning in each fold", done); },
        [&](std::size_t fold, int threads, const Progress& report) {
          Settings settings = settings_;
          settings.threads = threads;
          choices[fold] = method_.choose(cells_.without(folds_, labels_[fold]), settings, report);
          const Predictions predictions =
              method_.predict(cells_, folds_, {&labels_[fold], 1}, settings, choices[fold], {});
          report("", 1);
          const std::scoped_lock lock(mutex);
          add(predictions);
        });
    for (std::size_t fold = 0; fold < labels_.size(); ++fold) add(labels_[fold], choices[fold]);
  }

  void add(const Predictions& predictions) {
    for (std::size_t cell = 0; cell < folds_.size(); ++cell) {
      const double value = predictions.log_predicted[cell];
      if (!std::isnan(value)) result_.log_predicted[cell] = value;
    }
    result_.solver = predictions.solver;
    result_.status = std::max(result_.status, predictions.status);
    result_.gap = std::max(result_.gap, predictions.gap);
  }

  void add(int label, const Choice& choice) {
    result_.folds.push_back({label, choice.parameters, choice.cohorts, choice.periods});
    for (const std::string& warning : choice.warnings) {
      if (std::ranges::count(result_.warnings, warning) == 0) result_.warnings.push_back(warning);
    }
  }

  void score() {
    for (std::size_t cell = 0; cell < folds_.size(); ++cell) {
      if (folds_[cell] == 0 || cells_.kind[cell] != CellKind::observed) continue;
      const double error = cells_.value[cell] - result_.log_predicted[cell];
      result_.mae += std::abs(error);
      result_.mse += error * error;
      ++result_.cells;
    }
    result_.mae /= static_cast<double>(result_.cells);
    result_.mse /= static_cast<double>(result_.cells);
  }

  Validation result_;
  const Method& method_;
  const Settings& settings_;
  const Folds& folds_;
  Observations cells_;
  std::vector<int> labels_;
};

}  // namespace

Validation cross_validate(const Surface& surface, const Folds& folds, const Settings& settings,
                          Tuning tuning, const Progress& progress) {
  return Validator(surface, folds, settings).run(tuning, progress);
}

}  // namespace marzipan
