#pragma once

// One layer of a joint fit: a departure for each of its units, which are sets of populations.

#include <memory>

#include "smooth/adaptive/layer.hpp"

namespace marzipan::adaptive {

struct Unit {
  std::vector<std::size_t> members;
  int parent = 0;  // units with the same one share out its deaths
};

class Departures {
 public:
  // The first two must outlive it.
  Departures(const Blocks& blocks, const std::vector<Observations>& populations,
             std::vector<Unit> units, const std::vector<bool>& allowed, int threads);

  const std::vector<Unit>& units() const { return units_; }
  Detail detail() const { return design_.detail(); }
  Variances& variances(std::size_t unit) { return variances_[unit]; }

  // How many times its own deaths a member's departure is told by.
  double weight_of(std::size_t unit, std::size_t member) const;

  // Each takes the log rates of every population, of which this layer is a part, and keeps them so.
  using LogRates = std::vector<std::vector<double>>;
  double step(LogRates& log_rates);
  std::vector<Moments> moments(LogRates& log_rates);

  // By what the last step found.
  void improve(double stride);

 private:
  using Work = std::function<void(std::size_t unit, Posterior& posterior)>;
  void for_each_unit(LogRates& log_rates, const Work& work);

  const Blocks& blocks_;
  const std::vector<Observations>& populations_;
  std::vector<Unit> units_;
  std::vector<double> deaths_;  // by unit
  Design design_;
  std::vector<std::unique_ptr<solve::Gaussian>> gaussians_;  // by thread
  std::vector<Point> points_;
  std::vector<Variances> variances_;
  std::vector<Findings> findings_;
};

}  // namespace marzipan::adaptive
