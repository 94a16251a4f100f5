#include "engine/parts.hpp"

#include <set>

#include "core/json.hpp"
#include "core/surface.hpp"
#include "io/tables/folds_file.hpp"
#include "marzipan/error.hpp"
#include "smooth/adaptive/adaptive.hpp"

namespace marzipan::engine {

std::vector<Surface> surfaces_to_fit(const Dataset& data) {
  if (data.parts.empty()) throw InputError("the dataset has no parts; give it some data");
  std::vector<Surface> surfaces;
  for (const Part& part : data.parts) {
    check_arrays(part.surface);
    surfaces.push_back(data.fits_open_age ? part.surface : window(part.surface));
  }
  return surfaces;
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

Folds make_folds(const FoldSource& source, const Grid& grid, std::uint64_t seed) {
  if (!source.file.empty()) return io::read_folds(source.file, grid);
  return source.lattice ? lattice_folds(grid) : random_folds(grid, source.count, seed);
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

void draw_errors(const Dataset& fit, const Part& part, int count, std::uint64_t seed,
                 const std::function<void(const std::vector<double>&)>& take) {
  if (fit.kind != "fit" || !part.has("log_lower"))
    throw InputError("only a fit with intervals can be drawn from; use [[method]] adaptive");
  const Surface& whole = part.fitted_to ? *part.fitted_to : part.surface;
  const auto variances = object_from(part.attributes).value("variances", std::vector<double>());
  adaptive::draw_errors(
      whole, settings_of(fit), variances, count, seed,
      [&](const std::vector<double>& errors) { take(cut(errors, whole.grid, part.surface.grid)); });
}

}  // namespace marzipan::engine
