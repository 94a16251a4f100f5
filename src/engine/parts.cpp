#include "engine/parts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/json.hpp"
#include "core/surface.hpp"
#include "io/tables/folds_file.hpp"
#include "marzipan/error.hpp"
#include "smooth/adaptive/joint.hpp"
#include "smooth/groups/ungroup.hpp"

namespace marzipan::engine {

std::vector<Surface> surfaces_to_fit(const Dataset& data, const Settings& settings) {
  check_method(settings);
  if (data.parts.empty()) throw InputError("the dataset has no parts; give it some data");
  std::vector<Surface> surfaces;
  for (const Part& part : data.parts) {
    check_arrays(part.surface);
    const bool keeps_all =
        settings.ungroup_to || (data.fits_open_age && (settings.safeguards == Safeguards::off ||
                                                       !part.surface.value.empty()));
    surfaces.push_back(
        groups::ungrouped(keeps_all ? part.surface : window(part.surface), settings));
  }
  return surfaces;
}

const Part* other_sex(const Dataset& data, const Surface& surface) {
  const auto found = std::ranges::find_if(data.parts, [&](const Part& part) {
    const Surface& other = part.surface;
    return std::minmax({surface.sex, other.sex}) == std::pair(Sex::female, Sex::male) &&
           other.population == surface.population && other.grid == surface.grid &&
           other.deaths.size() == other.grid.size();
  });
  return found == data.parts.end() ? nullptr : &*found;
}

void drop_if_empty(const std::string& column, Dataset& result) {
  const auto is_known = [](double value) { return !std::isnan(value); };
  for (const Part& part : result.parts) {
    if (std::ranges::any_of(part.column(column).values, is_known)) return;
  }
  for (Part& part : result.parts) {
    std::erase_if(part.columns, [&](const Column& each) { return each.name == column; });
    Json attributes = object_from(part.attributes);
    if (attributes.erase(column) > 0) part.attributes = text_of(attributes);
  }
}

void keep_default_sexes(std::vector<Surface>& surfaces) {
  const auto is_one_sex = [](const Surface& surface) {
    return surface.sex == Sex::female || surface.sex == Sex::male;
  };
  std::set<std::string> split_by_sex;
  for (const Surface& surface : surfaces) {
    if (is_one_sex(surface)) split_by_sex.insert(surface.population);
  }
  std::erase_if(surfaces, [&](const Surface& surface) {
    return !is_one_sex(surface) && split_by_sex.contains(surface.population);
  });
}

Folds make_folds(const FoldSource& source, const Surface& surface, std::uint64_t seed) {
  const Grid& grid = surface.grid;
  Folds folds = !source.file.empty() ? io::read_folds(source.file, grid)
                : source.lattice     ? lattice_folds(grid)
                                     : random_folds(grid, source.count, seed);
  for (const Count& count : surface.death_counts) {
    const std::vector<std::size_t> cells = cells_in(count.cells, grid);
    for (std::size_t k = 1; k < cells.size(); ++k) folds[cells[k]] = 0;
  }
  return folds;
}

void naming_failures(const Surface& surface, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(label(surface) + ": " + error.what());
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(label(surface) + ": " + error.what());
  }
}

std::vector<double> standard_errors(const Part& part) {
  constexpr double kWidth = 2 * 1.959963984540054;
  std::vector<double> errors = part.column("log_upper").values;
  const std::vector<double>& lower = part.column("log_lower").values;
  const std::size_t years = part.surface.grid.years.size();
  for (std::size_t cell = 0; cell < errors.size(); ++cell) {
    errors[cell] = (errors[cell] - lower[cell]) / kWidth;
    if (std::isnan(errors[cell])) errors[cell] = cell < years ? 0 : errors[cell - years];
  }
  return errors;
}

void draw_errors(const Dataset& fit, const Part& part, int count, std::uint64_t seed,
                 const TakeErrors& take) {
  if (fit.kind == "forecast") return draw_forecast_errors(fit, part, count, seed, take);
  if (fit.kind != "fit" || !part.has("log_lower"))
    throw InputError("only a fit with intervals can be drawn from; use [[method]] adaptive");
  const Surface& whole = part.fitted_to ? *part.fitted_to : part.surface;
  const auto variances = object_from(part.attributes).value("variances", std::vector<double>());
  const Settings settings = settings_of(fit);
  const bool fits_all = settings.safeguards == Safeguards::off || settings.ungroup_to;
  const std::size_t years = whole.grid.years.size();
  const std::vector<double> units =
      settings.joint ? standard_errors(part) : std::vector(part.surface.grid.size(), 1.0);
  const auto draw = settings.joint ? adaptive::draw_joint_errors : adaptive::draw_errors;
  draw(fits_all ? whole : window(whole), settings, variances, count, seed,
       [&](std::vector<double> errors) {
         // An open group moves with the age before it.
         while (errors.size() < whole.grid.size()) errors.push_back(errors[errors.size() - years]);
         errors = cut(errors, whole.grid, part.surface.grid);
         std::ranges::transform(errors, units, errors.begin(), std::multiplies());
         take(errors);
       });
}

}  // namespace marzipan::engine
