// Drawing from a forecast.

#include <fmt/format.h>

#include <boost/random/normal_distribution.hpp>
#include <charconv>
#include <cmath>
#include <random>

#include "core/cancel.hpp"
#include "core/job.hpp"
#include "core/json.hpp"
#include "core/parallel.hpp"
#include "core/surface.hpp"
#include "engine/parts.hpp"
#include "forecast/parts.hpp"
#include "io/formats.hpp"
#include "io/output_file.hpp"
#include "io/text/csv_names.hpp"
#include "marzipan/error.hpp"

namespace marzipan {
namespace {

// To four decimals, which is finer than any forecast, and many times quicker than all the digits.
char* put_log_rate(char* place, double log_rate) {
  constexpr int kParts = 10'000;
  constexpr double kLargest = 999;
  if (log_rate < 0) *place++ = '-';
  const long parts = std::lrint(std::min(kLargest, std::abs(log_rate)) * kParts);
  place = std::to_chars(place, place + 3, parts / kParts).ptr;
  char* const end = std::to_chars(place, place + 5, kParts + parts % kParts).ptr;
  *place = '.';  // over the leading 1
  return end;
}

void path_as_text(const Part& part, const forecasting::Future& future, std::uint64_t seed, int path,
                  std::string& text) {
  constexpr std::size_t kRestOfRow = 16;  // an age, a log rate, and what parts them
  const auto& [ages, years] = future.grid();
  const std::vector<double>& central = part.column("log_fitted").values;
  const std::vector<double> errors = future.errors(seed, path);
  const std::string whose = fmt::format("{},{},{},", io::name_to_field(part.surface.population),
                                        to_string(part.surface.sex), path + 1);
  text.resize(errors.size() * (whose.size() + std::size("99999,") + kRestOfRow));
  char* place = text.data();
  auto error = errors.begin();
  for (int year = years.first; year <= years.last; ++year) {
    const std::string start = fmt::format("{}{},", whose, year);
    for (int age = ages.first; age <= ages.last; ++age) {
      place = std::ranges::copy(start, place).out;
      place = std::to_chars(place, place + 4, age).ptr;
      *place++ = ',';
      place = put_log_rate(place, central[part.surface.grid.cell(age, year)] + *error++);
      *place++ = '\n';
    }
  }
  text.resize(place - text.data());
}

}  // namespace

// The past is drawn as from its fit. The comparison methods have none, and each cell errs alone.
void engine::draw_forecast_errors(const Dataset& forecast, const Part& part, int count,
                                  std::uint64_t seed, const TakeErrors& take) {
  const forecasting::Future future(part);
  const Grid& grid = part.surface.grid;
  const Grid past{grid.ages, {grid.years.first, future.grid().years.first - 1}};
  const std::vector<std::size_t> cells = cells_in(past, grid);
  std::vector<double> errors(grid.size());
  int path = 0;
  const auto add_future = [&](const std::vector<double>& of_past) {
    for (std::size_t k = 0; k < cells.size(); ++k) errors[cells[k]] = of_past[k];
    future.put_errors(seed, path++, errors);
    take(errors);
  };
  const Json settings = object_from(forecast.settings);
  if (settings.contains("fit") && !cells.empty()) {
    const Surface& whole = part.fitted_to ? *part.fitted_to : part.surface;
    const Range years{whole.grid.years.first, static_cast<int>(part.number("origin"))};
    Part fit{window(part.surface, past.ages, past.years),
             {},
             part.attributes,
             forecasting::without_years(window(whole, whole.grid.ages, years),
                                        object_from(part.attributes).at("left_out"))};
    for (const char* name : {"log_lower", "log_upper"})
      fit.columns.push_back({name, cut(part.column(name).values, grid, past)});
    return draw_errors({.kind = "fit", .settings = text_of(settings["fit"])}, fit, count, seed,
                       add_future);
  }
  std::mt19937_64 generator(seed);
  boost::random::normal_distribution<double> normal;
  while (path < count) {
    stop_if_cancelled();
    std::vector<double> of_past =
        cells.empty() ? std::vector<double>() : cut(part.column("log_sd").values, grid, past);
    for (double& error : of_past) error *= normal(generator);
    add_future(of_past);
  }
}

void write_paths(const Dataset& forecast, const std::filesystem::path& path,
                 const forecasting::Paths& paths, const Context& context) {
  supervise(context, [&](const Execution& execution) {
    if (forecast.kind != "forecast")
      throw InputError("paths are drawn from a forecast, and this is a " + forecast.kind);
    io::check_output(path, forecast.files, {io::Format::csv});
    io::OutputFile file(path);
    file.write("population,sex,path,year,age,log_rate\n");
    std::vector<std::string> texts(static_cast<std::size_t>(4) * execution.threads);
    const int batch = static_cast<int>(texts.size());
    for (double done = 0; const Part& part : forecast.parts) {
      const forecasting::Future future(part);
      for (int first = 0; first < paths.count; first += batch) {
        stop_if_cancelled();
        const auto count = static_cast<std::size_t>(std::min(batch, paths.count - first));
        parallel_for(count, execution.threads, [&](std::size_t k, int) {
          path_as_text(part, future, paths.seed, first + static_cast<int>(k), texts[k]);
        });
        for (std::size_t k = 0; k < count; ++k) file.write(texts[k]);
        execution.tell("drawing the paths", (done + 1.0 * first / paths.count) /
                                                static_cast<double>(forecast.parts.size()));
      }
      ++done;
    }
    file.commit();
  });
}

}  // namespace marzipan
