// The default forecast; docs/forecasting.md states it. It starts from the last year of adaptive's
// smooth surface, and each year adds a slope of four parts:
//
//     the long run, which both sexes share and which has one shape over age;
//     what the long-run slope of this age and sex has had beside that, fading slowly;
//     what the last few years have had beside those, over broad ages, fading sooner;
//     and the rest of that, which belongs to generations and so moves up an age each year.
//
// Only the first lasts, so the sexes cannot part without limit. The constants were chosen on
// France, Sweden, England and Wales, and the United States; the error depends little on any one.

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/surface.hpp"
#include "forecast/forecast.hpp"

namespace marzipan::forecasting {
namespace {

using ByAge = std::vector<double>;

// A part that has this share at the origin, and keeps so much of it from year to year.
struct Fading {
  double share;
  double kept;

  double after(int years) const { return share * std::pow(kept, years); }
};

constexpr Fading kOwnLongRun{0.3, 0.94};
constexpr Fading kRecent{0.6, 0.88};
constexpr Fading kGenerations{0.9, 0.95};
constexpr Fading kCohortRidge{1, 0.97};
constexpr Fading kPeriodRidge{0.5, 0.9};
constexpr double kBetweenSexes = 0.85;  // of an age's own long run, the share that is both's

// Half-lives of the weights on past years, and the ages over which each slope is smoothed.
constexpr double kLongHalfLife = 30;
constexpr double kRecentHalfLife = 1.5;
constexpr double kLongWidth = 6;
constexpr double kRecentWidth = 18;

// The long run is drawn towards a usual slope, as if by so many more years of data.
constexpr double kUsualSlope = -0.018;
constexpr double kUsualYears = 15;

// Straight between these ages and values, and level beyond them.
double between(int age, std::initializer_list<std::pair<int, double>> knots) {
  const auto* next =
      std::ranges::find_if(knots, [&](const auto& knot) { return knot.first > age; });
  if (next == knots.begin()) return next->second;
  const auto& [from, value] = *std::prev(next);
  return next == knots.end()
             ? value
             : std::lerp(value, next->second, 1.0 * (age - from) / (next->first - from));
}

// Children improve fastest, and the very old hardly at all.
double shape_at(int age) {
  return between(age, {{5, 1.7}, {25, 1}, {72, 1}, {79, 0.97}, {86, 0.81}, {110, 0}});
}

// Of the error in a year's slope, as the coverage of back-tests would have it.
double doubt_at(int age) {
  return between(age, {{35, 0.0145}, {55, 0.008}, {80, 0.0065}, {100, 0.0045}});
}

ByAge mean_slopes(const Grid& grid, const Fit& fit, double half_life) {
  ByAge slopes;
  for (int age = grid.ages.first; age <= grid.ages.last; ++age) {
    double sum = 0;
    double weights = 0;
    for (int year = grid.years.first + 1; year <= grid.years.last; ++year) {
      const std::size_t cell = grid.cell(age, year);
      const double weight = std::exp2((year - grid.years.last) / half_life);
      sum += weight * (fit.log_smooth[cell] - fit.log_smooth[cell - 1]);
      weights += weight;
    }
    slopes.push_back(sum / weights);
  }
  return slopes;
}

ByAge smoothed(const ByAge& values, double width) {
  ByAge means;
  for (int middle = 0; middle < std::ssize(values); ++middle) {
    double sum = 0;
    double weights = 0;
    for (int age = 0; age < std::ssize(values); ++age) {
      const double weight = std::exp(-std::pow((age - middle) / width, 2) / 2);
      sum += weight * values[age];
      weights += weight;
    }
    means.push_back(sum / weights);
  }
  return means;
}

// The long-run slopes of those who are forecast together.
class LongRun {
 public:
  void add(const Grid& grid, const ByAge& slopes) {
    for (int age = grid.ages.first; age <= grid.ages.last; ++age)
      by_age_[age].push_back(slopes[age - grid.ages.first]);
    years_ = std::max(years_, grid.years.size());
  }

  double at(int age) const {
    const std::vector<double>& slopes = by_age_.at(age);
    return std::accumulate(slopes.begin(), slopes.end(), 0.0) / static_cast<double>(slopes.size());
  }

  // The multiple of the shape that fits them best.
  double level() const {
    double products = 0;
    double squares = 1e-9;
    for (const auto& [age, slopes] : by_age_) {
      products += shape_at(age) * at(age);
      squares += shape_at(age) * shape_at(age);
    }
    return std::lerp(products / squares, kUsualSlope, kUsualYears / (kUsualYears + years_));
  }

 private:
  std::map<int, std::vector<double>> by_age_;
  int years_ = 0;
};

void copy_past(const Fit& fit, Projection& projection) {
  constexpr double kWidth = 2 * 1.959963984540054;
  for (std::size_t from = 0;
       const std::size_t cell : cells_in(projection.past(), projection.grid)) {
    projection.log_smooth[cell] = fit.log_smooth[from];
    projection.cohort_effect[cell] = fit.cohort_effect[from];
    projection.period_effect[cell] = fit.period_effect[from];
    projection.log_sd[cell] =
        (fit.log_interval.upper[from] - fit.log_interval.lower[from]) / kWidth;
    ++from;
  }
  projection.warnings = fit.warnings;
  projection.status = fit.status;
  projection.gap = fit.gap;
  projection.variances = fit.variances;
}

void add_future(const Fit& fit, const ByAge& own, const LongRun& shared, Projection& projection) {
  const Grid& grid = projection.grid;
  const double level = shared.level();
  ByAge lasting;
  ByAge slow;
  ByAge recent = mean_slopes(projection.past(), fit, kRecentHalfLife);
  for (int k = 0; k < grid.ages.size(); ++k) {
    lasting.push_back(level * shape_at(grid.ages.first + k));
    slow.push_back(std::lerp(own[k], shared.at(grid.ages.first + k), kBetweenSexes) - lasting[k]);
    recent[k] -= lasting[k] + kOwnLongRun.share * slow[k];
  }
  const ByAge broad = smoothed(recent, kRecentWidth);
  const auto at_origin = [&](int k) { return grid.cell(grid.ages.first + k, projection.origin); };
  for (int k = 0; k < grid.ages.size(); ++k) {
    for (int ahead = 1; ahead <= grid.years.last - projection.origin; ++ahead) {
      const std::size_t cell = at_origin(k) + ahead;
      double slope =
          lasting[k] + kOwnLongRun.after(ahead) * slow[k] + kRecent.after(ahead) * broad[k];
      if (const int then = k - ahead; then >= 0) {
        slope += kGenerations.after(ahead) * (recent[then] - broad[then]);
        projection.cohort_effect[cell] =
            kCohortRidge.after(ahead) * projection.cohort_effect[at_origin(then)];
      }
      projection.log_smooth[cell] = projection.log_smooth[cell - 1] + slope;
      projection.period_effect[cell] =
          kPeriodRidge.after(ahead) * projection.period_effect[at_origin(k)];
    }
  }
  projection.parameters = {{"long_run_improvement", -std::expm1(level)}};
}

// From the median size, which a war or a pandemic does not move.
ByAge usual_period_effects(const Projection& projection) {
  constexpr int kYears = 25;
  const auto& [ages, years] = projection.past();
  ByAge deviations;
  for (int age = ages.first; age <= ages.last; ++age) {
    std::vector<double> sizes;
    for (int year = std::max(years.first, years.last - kYears + 1); year <= years.last; ++year)
      sizes.push_back(std::abs(projection.period_effect[projection.grid.cell(age, year)]));
    std::ranges::sort(sizes);
    deviations.push_back(1.4826 * sizes[sizes.size() / 2]);
  }
  return deviations;
}

// `shared` names those who are forecast together. What one has of its own stays within bounds.
void add_errors(const Fit& fit, const std::string& shared, const std::string& own,
                Projection& projection) {
  constexpr double kLeastExcess = 0.012;
  constexpr double kMemory = 0.92;  // of an error in the slope
  const Grid& grid = projection.grid;
  ByAge at_origin;
  for (int age = grid.ages.first; age <= grid.ages.last; ++age)
    at_origin.push_back(projection.log_sd[grid.cell(age, projection.origin)]);
  const auto doubts = [&](double variance) {
    ByAge deviations;
    for (int age = grid.ages.first; age <= grid.ages.last; ++age)
      deviations.push_back(std::sqrt(variance) * doubt_at(age));
    return deviations;
  };
  const ByAge excess(grid.ages.size(), std::max(fit.parameters.at("sd_excess"), kLeastExcess));
  projection.sources = {{own + " start", at_origin, 0, 1, 0.2, 4},
                        {shared + " slope", doubts(0.7), 1, kMemory, 0.3, 7},
                        {shared + " steps", doubts(1.5), 1, 0, 0.3, 7},
                        {own + " own slope", doubts(0.5), 0.96, kMemory, 0.15, 6},
                        {shared + " years", usual_period_effects(projection), 0, 0, 0.5, 12},
                        {own + " cells", excess, 0, 0, 0, 0}};
}

}  // namespace

std::vector<Projection> carry_on(const std::vector<Surface>& surfaces, const std::vector<Fit>& fits,
                                 const Options& options) {
  const auto together = [&](const Surface& surface) {
    return options.joint ? "all" : surface.population;
  };
  std::map<std::string, LongRun> long_runs;
  std::vector<ByAge> slopes;
  for (std::size_t k = 0; k < surfaces.size(); ++k) {
    slopes.push_back(smoothed(mean_slopes(surfaces[k].grid, fits[k], kLongHalfLife), kLongWidth));
    long_runs[together(surfaces[k])].add(surfaces[k].grid, slopes[k]);
  }
  std::vector<Projection> projections;
  for (std::size_t k = 0; k < surfaces.size(); ++k) {
    Projection& projection = projections.emplace_back(surfaces[k].grid, options.horizon);
    copy_past(fits[k], projection);
    add_future(fits[k], slopes[k], long_runs.at(together(surfaces[k])), projection);
    add_errors(fits[k], together(surfaces[k]), label(surfaces[k]), projection);
  }
  return projections;
}

}  // namespace marzipan::forecasting
