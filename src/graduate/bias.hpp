#pragma once

// The long-run ratio of the back-transformed rate exp(f + sigma^2 / 2) to the true one, when the
// errors of the log rate are sigma times a law that is not normal (Rieder's equations 5.3
// and 5.10).

#include <string_view>

namespace marzipan::graduate {

// Four are the standard normal, with a share `radius` replaced: by points at -z and z, a normal of
// standard deviation z, a point at z, or a normal of mean z. The last is uniform from -z to z.
enum class ErrorLaw { ds, ns, da, na, uniform };

struct Bias {
  double l2_var;  // of least squares, with the variance
  double l1_iqr;  // of least absolute errors, with the interquartile range
};

// Throws InputError unless sigma and any scale z are positive, and the radius is a share.
Bias back_transformation_bias(ErrorLaw law, double z, double sigma, double radius);

std::string_view to_string(ErrorLaw law);

}  // namespace marzipan::graduate
