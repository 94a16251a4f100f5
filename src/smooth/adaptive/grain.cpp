#include "smooth/adaptive/grain.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "smooth/adaptive/curve.hpp"
#include "smooth/gaps.hpp"

namespace marzipan::adaptive {
namespace {

constexpr double kAmpleDeaths = 15;
constexpr int kYoungest = 5;  // before which the curve itself bends sharply

// By these weights on the ages around. kMissing where any has few deaths.
std::vector<double> bends_of(const Observations& cells, const std::vector<double>& weights) {
  const Grid& grid = cells.grid;
  const std::size_t older = grid.years.size();
  const std::size_t reach = weights.size() / 2 * older;
  std::vector<double> bends(grid.size(), kMissing);
  for (std::size_t cell = reach; cell + reach < grid.size(); ++cell) {
    double sum = 0;
    double variance = 0;
    for (std::size_t at = cell - reach; const double weight : weights) {
      const bool is_ample =
          cells.kind[at] == CellKind::observed && cells.deaths[at] >= kAmpleDeaths;
      sum += is_ample && grid.age(at) >= kYoungest ? weight * cells.value[at] : kMissing;
      variance += weight * weight / cells.deaths[at];
      at += older;
    }
    bends[cell] = sum / std::sqrt(variance);
  }
  return bends;
}

// How alike an age's bends are from year to year, once their mean is taken off: in standard errors.
double likeness(std::span<const double> bends) {
  constexpr std::size_t kYearsApart = 3;
  double sum = 0;
  double count = 0;
  for (const double bend : bends) {
    sum += std::isnan(bend) ? 0 : bend;
    count += std::isnan(bend) ? 0 : 1;
  }
  double products = 0;
  double squares = 0;
  double pairs = 0;
  for (std::size_t year = 0; year < bends.size(); ++year) {
    for (const double later :
         bends.subspan(year + 1).first(std::min(kYearsApart, bends.size() - year - 1))) {
      const double one = bends[year] - sum / count;
      const double other = later - sum / count;
      if (std::isnan(one + other)) continue;
      products += one * other;
      squares += (one * one + other * other) / 2;
      ++pairs;
    }
  }
  // With the mean taken off, chance alone makes them a little unlike.
  return squares > 0 ? (products / squares + 1 / count) * std::sqrt(pairs) : 0;
}

// Those near an age whose bends are clearly alike.
std::vector<int> lined_ages(const std::vector<double>& bends, const Grid& grid) {
  constexpr double kClear = 2.2;
  constexpr int kAround = 10;
  const std::size_t years = grid.years.size();
  std::set<int> ages;
  for (int age = 0; age < grid.ages.size(); ++age) {
    if (likeness(std::span(bends).subspan(age * years, years)) < kClear) continue;
    for (int near = std::max(age - kAround, 0);
         near <= std::min(age + kAround, grid.ages.size() - 1); ++near)
      ages.insert(near);
  }
  return {ages.begin(), ages.end()};
}

// Chance leaves half the bends under 0.674.
std::vector<int> shared_years(const std::vector<double>& bends, const Grid& grid) {
  constexpr double kMostMedian = 0.3;
  constexpr std::size_t kFewestBends = 25;
  const int years = grid.years.size();
  std::vector<int> found;
  for (int year = 0; year < years; ++year) {
    std::vector<double> sizes;
    for (int near = std::max(year - 1, 0); near <= std::min(year + 1, years - 1); ++near) {
      for (std::size_t cell = near; cell < bends.size(); cell += years) {
        if (!std::isnan(bends[cell])) sizes.push_back(std::abs(bends[cell]));
      }
    }
    std::ranges::sort(sizes);
    if (sizes.size() >= kFewestBends && sizes[sizes.size() / 2] < kMostMedian)
      found.push_back(year);
  }
  return found;
}

// Each of those ages has a curve of its own over the years, with a factor of its own on the
// variance.
class AgeLines final : public Term {
 public:
  AgeLines(Design& design, const std::vector<int>& ages)
      : years_(design.grid().years.size()),
        curve_(years_ - 1, std::max(kSpacing, years_ / kMostKnots), false),
        firsts_(design.grid().ages.size(), -1),
        family_(design.new_family({"age_line", -7})),
        first_ridge_(design.new_ridges({static_cast<int>(ages.size()), 2, {family_}})) {
    for (const int age : ages) firsts_[age] = design.new_unknowns(curve_.unknowns());
  }

  Sum effect(std::size_t cell) const override {
    const int first = firsts_[cell / years_];
    return first < 0 ? Sum() : curve_.at(first, static_cast<int>(cell % years_));
  }

  bool is_grain() const override { return true; }

  void add_steps(Design& design) const override {
    for (int ridge = first_ridge_; const int first : firsts_) {
      if (first >= 0)
        add_autoregression(design, first, curve_.unknowns(), kMemory,
                           {.family = family_, .ridge = ridge++});
    }
  }

 private:
  static constexpr double kSpacing = 3;  // in years
  static constexpr double kMostKnots = 12;
  static constexpr double kMemory = 0.7;

  int years_;
  Curve curve_;
  std::vector<int> firsts_;  // by age
  int family_;
  int first_ridge_;
};

// In each of those years, every two neighbouring ages share a part of their Poisson error.
class SharedErrors final : public Term {
 public:
  SharedErrors(Design& design, const Grain& grain)
      : grid_(design.grid()),
        errors_(grain.errors),
        firsts_(grid_.years.size(), -1),
        family_(design.new_family({"shared_error", -2})),
        first_ridge_(design.new_ridges({static_cast<int>(grain.years.size()), 5, {family_}})) {
    for (const int year : grain.years) firsts_[year] = design.new_unknowns(grid_.ages.size() + 1);
  }

  Sum effect(std::size_t cell) const override {
    const int first = firsts_[cell % firsts_.size()];
    const int own = first + static_cast<int>(cell / firsts_.size());
    return first < 0 ? Sum() : Sum{{own, errors_[cell]}, {own + 1, errors_[cell]}};
  }

  bool is_noise() const override { return true; }

  void add_steps(Design& design) const override {
    for (int ridge = first_ridge_; const int first : firsts_) {
      if (first >= 0)
        add_autoregression(design, first, grid_.ages.size() + 1, 0,
                           {.family = family_, .ridge = ridge++});
    }
  }

 private:
  Grid grid_;
  std::vector<double> errors_;
  std::vector<int> firsts_;  // by year
  int family_;
  int first_ridge_;
};

}  // namespace

// A cell with few deaths shares no error, or the fit would follow its noise.
Grain grain_of(const Observations& cells) {
  Grain grain{is_large(cells.grid) ? std::vector<int>()
                                   : lined_ages(bends_of(cells, {1, -2, 1}), cells.grid),
              shared_years(bends_of(cells, {1, -4, 6, -4, 1}), cells.grid), cells.deaths};
  bridge_years(cells.grid, grain.errors);
  for (double& error : grain.errors)
    error = error > kAmpleDeaths ? std::min(error / kAmpleDeaths - 1, 1.0) / std::sqrt(error) : 0;
  return grain;
}

void add_grain(const Grain& grain, Design& design) {
  if (!grain.ages.empty()) design.add<AgeLines>(grain.ages);
  if (!grain.years.empty()) design.add<SharedErrors>(grain);
}

}  // namespace marzipan::adaptive
