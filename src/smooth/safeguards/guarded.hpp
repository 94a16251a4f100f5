#pragma once

#include "smooth/method.hpp"
#include "smooth/safeguards/pool.hpp"

namespace marzipan::safeguards {

// Blends a fit to the pool's thick cells with its pilot, levels off the oldest ages, and says
// where.
void guard(const Observations& cells, const Pool& pool, Fit& fit);

// A method whose thin cells are pooled and whose oldest ages level off, unless the settings turn
// the safeguards off.
class Guarded final : public Method {
 public:
  Guarded(const Method& method, Reach reach) : method_(method), reach_(reach) {}

  bool takes_weights() const override { return method_.takes_weights(); }
  bool takes_groups() const override { return method_.takes_groups(); }
  double seconds_to_tune(const Grid& grid, const Settings& settings) const override {
    return method_.seconds_to_tune(grid, settings);
  }
  bool needs_all_ranks(const Grid& grid, const Settings& settings,
                       const Execution& execution) const override {
    return method_.needs_all_ranks(grid, settings, execution);
  }
  bool needs_tuning(const Settings& settings) const override {
    return method_.needs_tuning(settings);
  }
  bool finds_periods(const Settings& settings) const override {
    return method_.finds_periods(settings);
  }

  Choice choose(const Observations& cells, const Settings& settings,
                const Execution& execution) const override;
  Fit fit(const Observations& cells, const Settings& settings, const Choice& choice,
          const Execution& execution) const override;
  Predictions predict(const Observations& cells, const Folds& folds, std::span<const int> labels,
                      const Settings& settings, const Choice& choice,
                      const Execution& execution) const override;

 private:
  Predictions predict_fold(const Observations& cells, const Folds& folds, int label,
                           const Settings& settings, const Choice& choice,
                           const Execution& execution) const;

  const Method& method_;
  Reach reach_;
};

}  // namespace marzipan::safeguards
