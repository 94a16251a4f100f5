#include "validate/surfaces.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/job.hpp"
#include "core/share.hpp"
#include "core/spelling.hpp"
#include "core/surface.hpp"
#include "smooth/groups/ungroup.hpp"
#include "validate/trial.hpp"

namespace marzipan {
namespace validate {
namespace {

std::vector<double> sizes_of(const std::vector<Surface>& surfaces, const Settings& settings) {
  std::vector<double> sizes;
  sizes.reserve(surfaces.size());
  for (const Surface& surface : surfaces)
    sizes.push_back(find_method(settings.method).seconds_to_tune(surface.grid, settings));
  return sizes;
}

Execution named(const Surface& surface, const Execution& execution) {
  return execution.reporting(
      [execution, name = label(surface)](std::string_view stage, double done) {
        execution.tell(fmt::format("{}: {}", name, stage), done);
      });
}

bool need_all_ranks(std::span<const Surface> surfaces, const Settings& settings,
                    const Execution& execution) {
  return std::ranges::any_of(surfaces, [&](const Surface& surface) {
    return find_method(settings.method).needs_all_ranks(surface.grid, settings, execution);
  });
}

bool tunes_each_fold(const Settings& settings, Tuning tuning) {
  return tuning == Tuning::nested && find_method(settings.method).needs_tuning(settings);
}

Validation validate(const Surface& surface, const Folds& folds, const Settings& settings,
                    Tuning tuning, const Execution& execution) {
  const bool nested = tunes_each_fold(settings, tuning);
  const Trial trial(surface, folds, settings);
  if (!nested) return trial.assemble(std::vector{trial.predict(kAllFolds, settings, execution)});
  const std::vector<int> labels = labels_of(folds);
  const Execution all = execution.reporting(
      [&](std::string_view, double done) { execution.tell("tuning in each fold", done); });
  const std::vector sizes(labels.size(), 1.0);
  const auto one = [&](std::size_t fold, const Execution& share) {
    return trial.predict(labels[fold], settings, share);
  };
  return trial.assemble(need_all_ranks({&surface, 1}, settings, execution)
                            ? take_turns(sizes, all, one)
                            : share_out(sizes, all, one));
}

std::vector<Validation> validate_jointly(const std::vector<Surface>& surfaces,
                                         const std::vector<Folds>& folds, const Settings& settings,
                                         const Execution& execution) {
  std::vector<Trial> trials;
  Folds all;
  for (const Surface& surface : surfaces) {
    all.insert(all.end(), folds[trials.size()].begin(), folds[trials.size()].end());
    trials.emplace_back(surface, folds[trials.size()], settings);
  }
  const std::vector<int> labels = labels_of(all);
  const auto by_fold = share_out(
      std::vector(labels.size(), 1.0), execution, [&](std::size_t fold, const Execution& share) {
        return Trial::predict_jointly(trials, labels[fold], settings, share);
      });
  std::vector<Validation> validations;
  for (const Trial& trial : trials) {
    std::vector<Piece> pieces;
    pieces.reserve(by_fold.size());
    for (const std::vector<Piece>& each : by_fold) pieces.push_back(each[validations.size()]);
    validations.push_back(trial.assemble(pieces));
  }
  return validations;
}

}  // namespace

std::vector<Fit> smooth_all(const std::vector<Surface>& surfaces, const Settings& settings,
                            const Execution& execution) {
  if (settings.joint && surfaces.size() > 1)
    return on_first_rank(*execution.team,
                         [&] { return smooth_jointly(surfaces, settings, execution); });
  const auto one = [&](std::size_t index, const Execution& share) {
    return smooth_in(surfaces[index], settings, named(surfaces[index], share));
  };
  const std::vector<double> sizes = sizes_of(surfaces, settings);
  return need_all_ranks(surfaces, settings, execution) ? take_turns(sizes, execution, one)
                                                       : share_out(sizes, execution, one);
}

std::vector<Validation> validate_all(const std::vector<Surface>& surfaces,
                                     const std::vector<Folds>& folds, const Settings& settings,
                                     Tuning tuning, const Execution& execution) {
  if (settings.joint && surfaces.size() > 1)
    return validate_jointly(surfaces, folds, settings, execution);
  const auto one = [&](std::size_t index, const Execution& share) {
    return validate(surfaces[index], folds[index], settings, tuning, named(surfaces[index], share));
  };
  const std::vector<double> sizes = sizes_of(surfaces, settings);
  // The folds of one surface are alike, and so share out more evenly than the surfaces do.
  const bool folds_suffice = tunes_each_fold(settings, tuning) &&
                             execution.team->size() <= std::ssize(labels_of(folds.front()));
  return folds_suffice || need_all_ranks(surfaces, settings, execution)
             ? take_turns(sizes, execution, one)
             : share_out(sizes, execution, one);
}

}  // namespace validate

Validation cross_validate(const Surface& surface, const Folds& folds, const Settings& settings,
                          Tuning tuning, const Progress& progress) {
  Validation validation = run_job({settings.threads, progress}, [&](const Execution& execution) {
    check_method(settings);
    return validate::validate(groups::ungrouped(surface, settings), folds, settings, tuning,
                              execution);
  });
  respell(validation.warnings, Spelling::flags);
  return validation;
}

}  // namespace marzipan
