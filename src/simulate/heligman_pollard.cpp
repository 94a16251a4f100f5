#include "simulate/heligman_pollard.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

namespace marzipan::simulation {
namespace {

// The same fit to 1946-48 and 1970-72.
constexpr Law kAustralia1947{0.003249, 0.01518, 0.1243, 0.000931, 10.08, 20.17, 8.781e-5, 1.0965};
constexpr Law kAustralia1971{0.001590, 0.01366, 0.1168, 0.001586, 18.35, 19.86, 6.306e-5, 1.1013};

}  // namespace

// Over centuries the parameters wander far from any real ones, hence the limits.
double probability_of_death(const Law& law, int age) {
  const auto [a, b, c, d, e, f, g, h] = law;
  const double hump = age == 0 ? 0 : d * std::exp(-e * std::pow(std::log(age / f), 2));
  const double odds = std::fmin(
      std::fmax(std::pow(a, std::pow(age + b, c)) + hump + g * std::pow(h, age), 1e-9), 1e3);
  return odds / (1 + odds);
}

std::vector<Law> wander(const Law& start, int years, std::mt19937_64& generator) {
  boost::random::normal_distribution<double> normal;
  std::vector<Law> laws(years, start);
  for (std::size_t k = 0; k < start.size(); ++k) {
    const double earlier = std::log(kAustralia1961[k] / kAustralia1947[k]) / 14;
    const double later = std::log(kAustralia1971[k] / kAustralia1961[k]) / 10;
    double slope = (14 * earlier + 10 * later) / 24;
    for (int year = 1; year < years; ++year) {
      slope += std::abs(later - earlier) / std::sqrt(8.0) * normal(generator);
      laws[year][k] = laws[year - 1][k] * std::exp(slope);
    }
  }
  return laws;
}

}  // namespace marzipan::simulation
