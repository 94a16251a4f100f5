#include "forecast/errors.hpp"

#include <algorithm>
#include <boost/crc.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <numbers>

namespace marzipan::forecasting {
namespace {

// SplitMix64 (Steele, Lea and Flood, 2014), which costs nothing to start, as each process of each
// path does.
struct Generator {
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }

  result_type operator()() {
    result_type mixed = state += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
    return mixed ^ (mixed >> 31);
  }

  result_type state;
};

std::uint64_t mixed(std::uint64_t one, std::uint64_t other) {
  return Generator{Generator{one}() ^ other}();
}

// Of x(1), x(2) and so on.
std::vector<double> process_variances(const Source& source, int years) {
  std::vector<double> variances;
  double variance = 0;
  double with_step = 0;  // the covariance of x(h) and v(h)
  for (int year = 0; year < years; ++year) {
    const double carried = source.keep * source.memory * with_step;
    variance = source.keep * source.keep * variance + 2 * carried + 1;
    with_step = carried + 1;
    variances.push_back(variance);
  }
  return variances;
}

}  // namespace

std::vector<double> variances_of(const std::vector<Source>& sources, const Grid& ahead) {
  std::vector<double> variances(ahead.size(), 0);
  const int years = ahead.years.size();
  for (const Source& source : sources) {
    const std::vector<double> by_year = process_variances(source, years);
    for (int age = 0; age < ahead.ages.size(); ++age) {
      const int lag = source.is_by_cohort ? age : 0;
      for (int year = lag; year < years; ++year)
        variances[age * years + year] +=
            std::pow(source.deviation.at(age), 2) * by_year[year - lag];
    }
  }
  return variances;
}

PathMaker::PathMaker(const std::vector<Source>& sources, const Grid& ahead) : ahead_(ahead) {
  for (const Source& source : sources) add_factors(source);
}

// What is not common is a sum of bell curves, `reach` apart and about as wide, scaled to have just
// that variance at each age.
void PathMaker::add_factors(const Source& source) {
  boost::crc_32_type name;
  name.process_bytes(source.name.data(), source.name.size());
  const Range ages = ahead_.ages;
  const auto add = [&](int number, Range within, const auto& share) {
    const int first = std::max(within.first, ages.first);
    Factor factor{&source, mixed(name.checksum(), number), first - ages.first, {}};
    for (int age = first; age <= std::min(within.last, ages.last); ++age)
      factor.loadings.push_back(source.deviation.at(age - ages.first) * std::sqrt(share(age)));
    if (!factor.loadings.empty()) factors_.push_back(std::move(factor));
  };
  if (source.common > 0) add(INT32_MAX, ages, [&](int) { return source.common; });
  if (source.common == 1) return;
  const double own = 1 - source.common;
  const int reach = static_cast<int>(source.reach);
  if (reach < 1) {
    for (int age = ages.first; age <= ages.last; ++age)
      add(age, {age, age}, [&](int) { return own; });
    return;
  }
  constexpr int kWidths = 4;                                  // after which a bell is as good as 0
  const double sum_of_squares = std::sqrt(std::numbers::pi);  // of all the bells, at any age
  for (int bell = ages.first / reach - kWidths; bell <= ages.last / reach + kWidths; ++bell) {
    add(bell, {(bell - kWidths) * reach, (bell + kWidths) * reach}, [&](int age) {
      return own * std::exp(-std::pow(1.0 * age / reach - bell, 2)) / sum_of_squares;
    });
  }
}

std::vector<double> PathMaker::errors(std::uint64_t seed, int path) const {
  const int ages = ahead_.ages.size();
  const int years = ahead_.years.size();
  std::vector<double> errors(ahead_.size(), 0);
  boost::random::normal_distribution<double> normal;
  const std::uint64_t of_path = mixed(seed, path);
  for (const auto& [source, stream, first_age, loadings] : factors_) {
    Generator generator{mixed(of_path, stream)};
    const double fresh = std::sqrt(1 - source->memory * source->memory);
    const int count = static_cast<int>(loadings.size());
    double step = 0;
    double value = 0;
    for (int year = 0; year < years; ++year) {
      step = year == 0 ? normal(generator)
                       : source->memory * step + (fresh > 0 ? fresh * normal(generator) : 0);
      value = source->keep * value + step;
      double* const row = errors.data() + static_cast<std::ptrdiff_t>(year) * ages + first_age;
      if (source->is_by_cohort) {
        for (std::ptrdiff_t k = 0; k < std::min(count, years - year); ++k)
          row[k * (ages + 1)] += loadings[k] * value;
      } else {
        for (int k = 0; k < count; ++k) row[k] += loadings[k] * value;
      }
    }
  }
  return errors;
}

}  // namespace marzipan::forecasting
