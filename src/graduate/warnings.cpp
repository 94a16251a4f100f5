#include "graduate/warnings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace marzipan::graduation {
namespace {

using Rates = std::vector<double>;
using Warning = std::optional<std::string>;

Warning of_infancy(const Table& table, const Rates& rates) {
  for (int i = 0; i < table.size() && table.age(i) <= 1; ++i) {
    const double error = std::abs(std::log(rates[i] / table.rate[i]));
    if (!(error > 0.2 && error * std::sqrt(table.deaths[i]) > 3)) continue;
    return fmt::format(
        "the curve cannot follow infancy, and gives {:.2g} for the rate of {:.2g} at age {}; start "
        "[[ages]] at {}, or use geds",
        rates[i], table.rate[i], table.age(i), table.age(i) + 1);
  }
  return std::nullopt;
}

// Real rates may sink a little after the accidents of youth, but not after 40.
Warning of_falls(const Table& table, const Rates& rates, std::string_view method) {
  constexpr int kAdult = 18;
  constexpr int kMiddleAged = 40;
  constexpr std::size_t kShown = 6;
  std::vector<int> ages;
  double deepest = 0;
  for (int i = std::max(kAdult - table.first_age, 0); i + 1 < std::ssize(rates); ++i) {
    const double fall = 1 - rates[i + 1] / rates[i];
    if (!(fall > (table.age(i) < kMiddleAged ? 0.05 : 0.001))) continue;
    ages.push_back(table.age(i + 1));
    deepest = std::max(deepest, fall);
  }
  if (ages.empty()) return std::nullopt;
  const char* remedy = method == "lidstone"    ? "[[curve]] exponential, or a smoother [[basis]]"
                       : method == "whittaker" ? "makeham, or lidstone with a [[basis]]"
                                               : "whittaker, makeham, or lidstone with a [[basis]]";
  return fmt::format(
      "the rate falls with age, by up to {:.1f}%, at {}{}, which is more likely noise than real; "
      "use {}",
      100 * deepest, fmt::join(std::span(ages).first(std::min(ages.size(), kShown)), ", "),
      ages.size() > kShown ? fmt::format(" and {} more", ages.size() - kShown) : "", remedy);
}

Warning of_total(const Table& table, const Rates& rates) {
  double actual = 0;
  double expected = 0;
  for (const int i : table.observed()) {
    if (std::isnan(rates[i])) continue;
    actual += table.deaths[i];
    expected += table.exposure[i] * rates[i];
  }
  if (!(std::abs(actual - expected) > std::max(0.05 * actual, 1.0))) return std::nullopt;
  return fmt::format(
      "the curve expects {:.4g} deaths where there were {:.4g}; use poisson, makeham or whittaker, "
      "whose likelihood keeps the total",
      expected, actual);
}

Warning of_height(const Table& table, const Rates& rates) {
  constexpr double kCertainDeath = 2 + 1e-9;  // where q = 1
  constexpr double kLowest = 1e-6;
  const auto first = std::ranges::find_if(
      rates, [](double rate) { return rate > kCertainDeath || rate < kLowest; });
  if (first == rates.end()) return std::nullopt;
  return fmt::format(
      "the rate is {:.3g} at age {}, which no people has; choose [[ages]] with more deaths, or use "
      "poisson, or lidstone with a [[basis]]",
      *first, table.age(static_cast<int>(first - rates.begin())));
}

}  // namespace

void add_warnings(const Table& table, std::string_view method, Graduation& graduation) {
  const Rates& rates = graduation.rate;
  for (const Warning& warning : {of_infancy(table, rates), of_falls(table, rates, method),
                                 of_total(table, rates), of_height(table, rates)}) {
    if (warning) graduation.warnings.push_back(*warning);
  }
}

}  // namespace marzipan::graduation
