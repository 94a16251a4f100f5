#pragma once

#include <initializer_list>

#include "smooth/method.hpp"

namespace marzipan {

// A method with its own weights and its own algebra, which predicts a fold simply by fitting the
// rest.
class PlainMethod : public Method {
 public:
  bool takes_weights() const final { return false; }

  Predictions predict(const Observations& cells, const Folds& folds, std::span<const int> labels,
                      const Settings& settings, const Choice& choice,
                      const Execution& execution) const final;

 protected:
  // The fit whose log rates best predict the counts of its missing cells.
  virtual Fit predictive_fit(const Observations& cells, const Settings& settings,
                             const Choice& choice, const Execution& execution) const {
    return fit(cells, settings, choice, execution);
  }

  // Holds those of the method's parameters that are fixed, and a warning for each setting that it
  // has no use for. Throws InputError for a value below 0.
  static Choice given_choice(const Settings& settings,
                             std::initializer_list<std::string_view> names);

  // Leaves only cells with both deaths and an exposure, or throws InputError if there are none.
  static Observations with_counts(Observations cells, const Settings& settings,
                                  std::vector<std::string>& warnings);

  static Fit without_ridges(std::vector<double> log_smooth);
};

}  // namespace marzipan
