#pragma once

// The long-run ratio of the back-transformed rate exp(f + sigma^2 / 2) to the true one, when the
// errors of the log rate are sigma times a law that is not normal (Rieder's equations 5.3
// and 5.10).

#include "marzipan/graduate.hpp"

namespace marzipan::graduation {

struct Bias {
  double l2_var;  // of least squares, with the variance
  double l1_iqr;  // of least absolute errors, with the interquartile range
};

// Throws InputError unless sigma and any scale z are positive, and the radius is a share.
Bias back_transformation_bias(ErrorLaw law, double z, double sigma, double radius);

std::string_view to_string(ErrorLaw law);

}  // namespace marzipan::graduation
