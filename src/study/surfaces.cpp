#include "study/surfaces.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.hpp"
#include "core/share.hpp"
#include "core/surface.hpp"
#include "study/trial.hpp"

namespace marzipan {
namespace study {
namespace {

std::vector<double> sizes_of(const std::vector<Surface>& surfaces, const Settings& settings) {
  std::vector<double> sizes;
  sizes.reserve(surfaces.size());
  for (const Surface& surface : surfaces)
    sizes.push_back(find_method(settings.method).seconds_to_tune(surface.grid, settings));
  return sizes;
}

Context named(const Surface& surface, const Context& context) {
  return context.reporting([context, name = label(surface)](std::string_view stage, double done) {
    context.tell(fmt::format("{}: {}", name, stage), done);
  });
}

bool need_all_ranks(std::span<const Surface> surfaces, const Settings& settings,
                    const Context& context) {
  return std::ranges::any_of(surfaces, [&](const Surface& surface) {
    return find_method(settings.method).needs_all_ranks(surface.grid, settings, context);
  });
}

bool tunes_each_fold(const Settings& settings, Tuning tuning) {
  return tuning == Tuning::nested && find_method(settings.method).needs_tuning(settings);
}

Validation validate(const Surface& surface, const Folds& folds, const Settings& settings,
                    Tuning tuning, const Context& context) {
  const bool nested = tunes_each_fold(settings, tuning);
  const Trial trial(surface, folds, settings.weights);
  if (!nested) return trial.assemble(std::vector{trial.predict(kAllFolds, settings, context)});
  const std::vector<int> labels = labels_of(folds);
  const Context all = context.reporting(
      [&](std::string_view, double done) { context.tell("tuning in each fold", done); });
  const std::vector sizes(labels.size(), 1.0);
  const auto one = [&](std::size_t fold, const Context& share) {
    return trial.predict(labels[fold], settings, share);
  };
  return trial.assemble(need_all_ranks({&surface, 1}, settings, context)
                            ? take_turns(sizes, all, one)
                            : share_out(sizes, all, one));
}

}  // namespace

std::vector<Fit> smooth_all(const std::vector<Surface>& surfaces, const Settings& settings,
                            const Context& context) {
  const auto one = [&](std::size_t index, const Context& share) {
    return smooth_in(surfaces[index], settings, named(surfaces[index], share));
  };
  const std::vector<double> sizes = sizes_of(surfaces, settings);
  return need_all_ranks(surfaces, settings, context) ? take_turns(sizes, context, one)
                                                     : share_out(sizes, context, one);
}

std::vector<Validation> validate_all(const std::vector<Surface>& surfaces,
                                     const std::vector<Folds>& folds, const Settings& settings,
                                     Tuning tuning, const Context& context) {
  const auto one = [&](std::size_t index, const Context& share) {
    return validate(surfaces[index], folds[index], settings, tuning, named(surfaces[index], share));
  };
  const std::vector<double> sizes = sizes_of(surfaces, settings);
  // The folds of one surface are alike, and so share out more evenly than the surfaces do.
  const bool folds_suffice = tunes_each_fold(settings, tuning) &&
                             context.team->size() <= std::ssize(labels_of(folds.front()));
  return folds_suffice || need_all_ranks(surfaces, settings, context)
             ? take_turns(sizes, context, one)
             : share_out(sizes, context, one);
}

}  // namespace study

Validation cross_validate(const Surface& surface, const Folds& folds, const Settings& settings,
                          Tuning tuning, const Progress& progress) {
  return study::validate(surface, folds, settings, tuning,
                         {.threads = thread_count(settings.threads), .progress = progress});
}

}  // namespace marzipan
