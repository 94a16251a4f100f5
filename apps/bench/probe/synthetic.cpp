#include "synthetic.hpp"

#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <memory>
#include <random>

#include "options/values.hpp"
#include "probe.hpp"
#include "request.hpp"

namespace marzipan::bench {
namespace {

constexpr double kExposure = 1e5;

struct Options {
  Grid grid{{0, 49}, {1, 20}};
  cli::Request output;
};

cli::Exit run(const Options& options) {
  constexpr int kRidgeEvery = 20;
  options.output.save(dataset_of({synthetic_surface(options.grid, kRidgeEvery)}));
  return answer({{"cohorts", spaced_ridges(options.grid, RidgeKind::cohort, kRidgeEvery)},
                 {"periods", spaced_ridges(options.grid, RidgeKind::period, kRidgeEvery)}});
}

}  // namespace

options::Group size_flags(Grid& grid) {
  return {"Size",
          {{"ages", "FIRST:LAST", "Ends included",
            [&](std::string_view text) { grid.ages = options::parse_range(text); }},
           {"years", "FIRST:LAST", "Ends included",
            [&](std::string_view text) { grid.years = options::parse_range(text); }}}};
}

std::vector<int> spaced_ridges(const Grid& grid, RidgeKind kind, int every) {
  std::vector<int> years = possible_ridges(grid, kind);
  std::erase_if(years, [&](int year) { return year % every != 0; });
  return years;
}

Surface synthetic_surface(const Grid& grid, int every) {
  std::mt19937_64 generator(Settings().seed);
  boost::random::normal_distribution<double> normal;
  std::vector<double> log_rate(grid.size());
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const double age = 1.0 * (grid.age(cell) - grid.ages.first) / grid.ages.size();
    const double time = 1.0 * (grid.year(cell) - grid.years.first) / grid.years.size();
    log_rate[cell] = std::log(0.05 * std::exp(-40 * age) + 2e-4 * std::exp(8 * age)) -
                     time * (2 - 1.5 * age) + 0.05 * normal(generator);
  }
  for (const auto kind : {RidgeKind::cohort, RidgeKind::period}) {
    for (const int year : spaced_ridges(grid, kind, every)) {
      const double height = 0.1 * normal(generator);
      for (const int cell : cells_along(grid, kind, year)) log_rate[cell] += height;
    }
  }

  Surface surface;
  surface.grid = grid;
  surface.exposure.assign(grid.size(), kExposure);
  for (const double value : log_rate) {
    surface.rate.push_back(std::exp(value));
    surface.deaths.push_back(kExposure * surface.rate.back());
  }
  return surface;
}

cli::Command synthetic_command() {
  const auto options = std::make_shared<Options>();
  return {"synthetic",
          "Write a made-up surface, and list its ridges",
          {size_flags(options->grid), {"Output", {options->output.output_option("CUBE.h5")}}},
          "",
          [options] { return run(*options); }};
}

}  // namespace marzipan::bench
