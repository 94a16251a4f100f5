#include "graduate/bias.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "marzipan/error.hpp"

namespace marzipan::graduation {
namespace {

constexpr double kNormalQuartiles = 1.3489795003921634;  // apart; the paper rounds it to 1.35

// A normal part of a mixture; a point, if it has no spread.
struct Part {
  double share;
  double mean;
  double spread;
};

std::vector<Part> parts_of(ErrorLaw law, double z, double radius) {
  const Part main{1 - radius, 0, 1};
  if (law == ErrorLaw::ds) return {main, {radius / 2, -z, 0}, {radius / 2, z, 0}};
  if (law == ErrorLaw::ns) return {main, {radius, 0, z}};
  return {main, {radius, z, law == ErrorLaw::na ? 1.0 : 0.0}};
}

double quantile(const std::vector<Part>& parts, double share, double reach) {
  double low = -reach;
  double high = reach;
  for (int halvings = 0; halvings < 100; ++halvings) {
    const double x = (low + high) / 2;
    double below = 0;
    for (const auto& [weight, mean, spread] : parts)
      below += weight * (spread > 0  ? std::erfc((mean - x) / spread / std::numbers::sqrt2) / 2
                         : x >= mean ? 1
                                     : 0);
    (below < share ? low : high) = x;
  }
  return high;
}

}  // namespace

Bias back_transformation_bias(ErrorLaw law, double z, double sigma, double radius) {
  if (!(sigma > 0 && radius >= 0 && radius <= 1 &&
        (z > 0 || law == ErrorLaw::da || law == ErrorLaw::na))) {
    throw InputError(
        "sigma must be above 0, the radius from 0 to 1, and z above 0 for a symmetric law");
  }
  const auto ratio = [&](double centre, double scale, double laplace) {
    return std::exp(sigma * centre + std::pow(sigma * scale, 2) / 2) / laplace;
  };
  if (law == ErrorLaw::uniform) {
    const double laplace = std::sinh(sigma * z) / (sigma * z);
    return {ratio(0, z / std::numbers::sqrt3, laplace), ratio(0, z / kNormalQuartiles, laplace)};
  }
  const std::vector<Part> parts = parts_of(law, z, radius);
  double first = 0;
  double second = 0;
  double laplace = 0;
  for (const auto& [share, mean, spread] : parts) {
    first += share * mean;
    second += share * (mean * mean + spread * spread);
    laplace += share * std::exp(sigma * mean + std::pow(sigma * spread, 2) / 2);
  }
  const auto at = [&](double share) { return quantile(parts, share, 10 + 2 * std::abs(z)); };
  return {ratio(first, std::sqrt(second - first * first), laplace),
          ratio(at(0.5), (at(0.75) - at(0.25)) / kNormalQuartiles, laplace)};
}

std::string_view to_string(ErrorLaw law) {
  return std::array{"ds", "ns", "da", "na", "uniform"}[static_cast<std::size_t>(law)];
}

}  // namespace marzipan::graduation
