#pragma once

// Graduating one table by age; docs/graduation.md defines the methods.

#include <optional>
#include <string>
#include <vector>

#include "graduate/table.hpp"
#include "marzipan/graduate.hpp"

namespace marzipan::graduation {

// One optimum of Schuette's problem, for every lambda from `lambda` up to that of the next.
struct PathStep {
  double lambda = 0;
  double fidelity = 0;  // the objective is fidelity + lambda roughness
  double roughness = 0;
  int matched = 0;
  double sic = 0;
};

// ln rate = sum of coefficients[k] (age - from)^k, for ages from `from` to `to`.
struct Piece {
  double from = 0;
  double to = 0;
  std::vector<double> coefficients;
};

struct Graduation {
  std::vector<double>
      rate;  // from the table's first age; geds goes on past its last, and leaves out age 0
  double freedom = 0;        // the number of parameters, or what stands for it
  bool is_binomial = false;  // whether the tests take the rates as probabilities
  Parameters parameters = {};
  std::vector<std::vector<double>> quantiles = {};  // rates, for each one asked for
  std::vector<PathStep> path = {};
  std::vector<Piece> pieces = {};
  std::vector<std::string> warnings = {};
  std::vector<double> log_error = {};  // the standard error of each log rate, given a likelihood
};

// Throws InputError for a table or options that allow no fit, and std::runtime_error if it does not
// converge.
Graduation graduate(const Table& table, const Options& options);

std::vector<std::string_view> method_names();

// At any age; kMissing outside the pieces.
double rate_at(const std::vector<Piece>& pieces, double age);

Graduation schuette(const Table& table, const Options& options);
Graduation whittaker(const Table& table, const Options& options);
Graduation geds(const Table& table, const Options& options);
Graduation log_linear(const Table& table, const Options& options);
Graduation root(const Table& table, const Options& options);
Graduation poisson(const Table& table, const Options& options);
Graduation makeham(const Table& table, const Options& options);
Graduation lidstone(const Table& table, const Options& options);

std::string_view to_string(Transform transform);
std::string_view to_string(Weighting weighting);
std::string_view to_string(QuantileRule rule);
std::string_view to_string(Shape shape);
std::string_view to_string(Estimator estimator);

}  // namespace marzipan::graduation
