#pragma once

// What has been observed, as likelihoods of the cells' log rates. A model may have several.

#include <algorithm>
#include <cmath>
#include <span>

#include "core/poisson.hpp"
#include "smooth/observations.hpp"

namespace marzipan::adaptive {

// If a cell's log rate moves by d, the log likelihood gains about score d - information d^2 / 2.
struct Expansion {
  double score = 0;
  double information = 0;
};

// Each function takes the log rates of all the cells, and attends to its own.
class Likelihood {
 public:
  virtual ~Likelihood() = default;

  // Gives them a value from which Newton's method can start.
  virtual void guess(std::span<double> log_rates) const = 0;

  // Adds to what other likelihoods have put there.
  virtual void expand(std::span<const double> log_rates, std::span<Expansion> by_cell) const = 0;

  virtual double deviance(std::span<const double> log_rates) const = 0;
};

// Each cell's deaths are Poisson, with the mean exposure x rate.
class PoissonDeaths final : public Likelihood {
 public:
  explicit PoissonDeaths(Observations cells) : cells_(std::move(cells)) {
    for (std::size_t cell = 0; cell < cells_.kind.size(); ++cell) {
      if (cells_.kind[cell] != CellKind::missing) own_.push_back(cell);
    }
  }

  // With half a death more, unless that would carry the rate past 1.
  void guess(std::span<double> log_rates) const override {
    for (const std::size_t cell : own_) {
      log_rates[cell] = std::min(std::log((cells_.deaths[cell] + 0.5) / cells_.exposure[cell]),
                                 std::max(cells_.value[cell], 0.0));
    }
  }

  void expand(std::span<const double> log_rates, std::span<Expansion> by_cell) const override {
    for (const std::size_t cell : own_) {
      const double expected = cells_.exposure[cell] * std::exp(log_rates[cell]);
      by_cell[cell].score += cells_.deaths[cell] - expected;
      by_cell[cell].information += expected;
    }
  }

  double deviance(std::span<const double> log_rates) const override {
    double sum = 0;
    for (const std::size_t cell : own_)
      sum +=
          poisson_deviance(cells_.deaths[cell], cells_.exposure[cell] * std::exp(log_rates[cell]));
    return sum;
  }

 private:
  Observations cells_;
  std::vector<std::size_t> own_;
};

}  // namespace marzipan::adaptive
