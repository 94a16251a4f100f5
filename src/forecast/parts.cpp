#include "forecast/parts.hpp"

#include <algorithm>
#include <cmath>

#include "core/json.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::forecasting {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Source, name, deviation, keep, memory, common, reach,
                                   is_by_cohort)

namespace {

constexpr double kNinetyFive = 1.959963984540054;

Surface extended(const Surface& past, const Grid& grid) {
  Surface surface = past;
  surface.grid = grid;
  for (const auto array : {&Surface::deaths, &Surface::exposure, &Surface::rate}) {
    (surface.*array).assign(grid.size(), kMissing);
    for (std::size_t from = 0; const std::size_t cell : cells_in(past.grid, grid))
      (surface.*array)[cell] = (past.*array)[from++];
  }
  surface.age_groups = surface.year_groups = {};
  return surface;
}

Grid ahead_of(const Part& part) {
  const Grid& whole = (part.fitted_to ? *part.fitted_to : part.surface).grid;
  const double origin = part.number("origin");
  if (origin >= whole.years.first && origin < whole.years.last)
    return {whole.ages, {static_cast<int>(origin) + 1, whole.years.last}};
  throw InputError("the forecast is damaged, for its origin is not among its years; make it again");
}

std::vector<Source> sources_of(const Part& part, Range ages) {
  auto sources =
      nlohmann::json(object_from(part.attributes).at("errors")).get<std::vector<Source>>();
  const auto is_sound = [&](const Source& source) {
    return std::ssize(source.deviation) == ages.size() && source.reach >= 0 &&
           source.reach <= kOldestAge;
  };
  if (std::ranges::all_of(sources, is_sound)) return sources;
  throw InputError(
      "the forecast is damaged, for its errors are not those of its ages; make it again");
}

}  // namespace

Part part_of(const Surface& past, const Projection& projection, const Options& options) {
  const Grid& grid = projection.grid;
  Part part{extended(past, grid)};
  const auto add = [&](const char* name, const auto& value, bool is_whole = false) {
    Column& column =
        part.columns.emplace_back(Column{name, std::vector(grid.size(), 0.0), is_whole});
    for (std::size_t cell = 0; cell < grid.size(); ++cell) column.values[cell] = value(cell);
  };
  const auto bound = [&](double side) {
    return [&, side](std::size_t cell) {
      return projection.log_rate(cell) + side * kNinetyFive * projection.log_sd[cell];
    };
  };
  add("log_fitted", bound(0));
  add("fitted_rate", [&](std::size_t cell) { return std::exp(projection.log_rate(cell)); });
  part.columns.push_back({"log_sd", projection.log_sd});
  add("log_lower", bound(-1));
  add("log_upper", bound(1));
  add(
      "forecast", [&](std::size_t cell) { return grid.year(cell) > projection.origin ? 1 : 0; },
      true);
  add("log_observed", [&](std::size_t cell) {
    const double ratio = part.surface.deaths[cell] / part.surface.exposure[cell];
    const double rate = std::isnan(ratio) ? part.surface.rate[cell] : ratio;
    return rate > 0 && std::isfinite(rate) ? std::log(rate) : kMissing;
  });
  part.columns.insert(part.columns.end(), {{"log_smooth", projection.log_smooth},
                                           {"cohort_effect", projection.cohort_effect},
                                           {"period_effect", projection.period_effect}});
  part.attributes = text_of({{"method", options.method},
                             {"origin", projection.origin},
                             {"horizon", options.horizon},
                             {"parameters", projection.parameters},
                             {"left_out", projection.left_out},
                             {"shocks", projection.shocks},
                             {"status", to_string(projection.status)},
                             {"gap", projection.gap},
                             {"warnings", projection.warnings},
                             {"variances", projection.variances},
                             {"errors", Json(nlohmann::json(projection.sources))}});
  return part;
}

Future::Future(const Part& part)
    : own_(part.surface.grid),
      ahead_(ahead_of(part)),
      window_{own_.ages,
              {std::min(std::max(own_.years.first, ahead_.years.first), own_.years.last + 1),
               own_.years.last}},
      sources_(sources_of(part, ahead_.ages)),
      maker_(sources_, ahead_) {}

std::vector<double> Future::errors(std::uint64_t seed, int path) const {
  std::vector<double> all = maker_.errors(seed, path);
  if (window_ == ahead_) return all;
  std::vector<double> some;
  for (int year = window_.years.first; year <= window_.years.last; ++year) {
    const auto row = all.begin() +
                     static_cast<std::ptrdiff_t>(year - ahead_.years.first) * ahead_.ages.size() +
                     (window_.ages.first - ahead_.ages.first);
    some.insert(some.end(), row, row + window_.ages.size());
  }
  return some;
}

void Future::put_errors(std::uint64_t seed, int path, std::vector<double>& by_cell) const {
  const std::vector<double> drawn = errors(seed, path);
  auto next = drawn.begin();
  for (int year = window_.years.first; year <= window_.years.last; ++year) {
    for (int age = window_.ages.first; age <= window_.ages.last; ++age)
      by_cell[own_.cell(age, year)] = *next++;
  }
}

}  // namespace marzipan::forecasting
