#pragma once

// Graduating one table by age; docs/graduation.md defines the methods.

#include "marzipan/context.hpp"
#include "marzipan/dataset.hpp"

namespace marzipan {
namespace graduation {

enum class Transform { logit, log, none };
enum class Weighting { exposure, uniform, inverse_variance };
enum class QuantileRule { q, he, free };
enum class Shape { line, parabola, cubic, exponential };
enum class Estimator { l2, l1, huber, l1_iqr };

// What is not given takes the method's own default. To set one of another method's is an error.
struct Options {
  std::string method = "schuette";
  std::vector<Surface> basis = {};  // a standard table, or one for each population or sex
  double population_factor = 1;     // the tests are as for a population so many times smaller

  // whittaker, geds and makeham: the published form, in place of Poisson's likelihood
  bool least_squares = false;

  // schuette and whittaker; a transform or weights make whittaker least squares
  std::optional<Transform> transform = {};
  std::optional<Weighting> weights = {};
  int order = 2;
  std::optional<double> lambda = {};
  std::vector<double> quantiles = {};
  QuantileRule quantile_rule = QuantileRule::q;

  // log-linear, root, poisson, makeham and lidstone
  std::optional<Shape> curve = {};
  std::optional<Estimator> estimator = {};
  double kfac = 2;
  int flat_until = 0;

  // geds
  std::vector<double> at = {};  // other ages at which to give the rate
  bool closes = true;
};

// Four are the standard normal, with a share `radius` replaced: by points at -z and z, a normal of
// standard deviation z, a point at z, or a normal of mean z. The last is uniform from -z to z.
enum class ErrorLaw { ds, ns, da, na, uniform };

struct BiasOptions {
  std::optional<ErrorLaw> law = {};  // by default, each
  std::vector<double> z = {1, 2, 3, 4, 5, 6};
  std::vector<double> sigma = {0.375, 1};
  double radius = 0.1;
};

}  // namespace graduation

// One table for each part, with its years pooled, and the tests of its fit.
Dataset graduate(const Dataset& data, const graduation::Options& options = {},
                 const Context& context = {});

// As CSV, the ratio of a log-linear graduation's rate to the true one, where the errors of the log
// rate are sigma times a law that is not normal.
std::string graduation_bias(const graduation::BiasOptions& options = {});

}  // namespace marzipan
