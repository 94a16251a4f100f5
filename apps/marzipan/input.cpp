#include "input.hpp"

#include <fmt/core.h>

#include <set>

#include "console.hpp"
#include "io/hdf5/stored.hpp"
#include "io/tables/folds_file.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

bool is_one_sex(const Surface& surface) {
  return surface.sex == Sex::female || surface.sex == Sex::male;
}

}  // namespace

void keep_default_sexes(std::vector<Surface>& surfaces) {
  std::set<std::string> split_by_sex;
  for (const Surface& surface : surfaces) {
    if (is_one_sex(surface)) split_by_sex.insert(surface.population);
  }
  std::erase_if(surfaces, [&](const Surface& surface) {
    return !is_one_sex(surface) && split_by_sex.contains(surface.population);
  });
}

FlagGroup input_flags(InputOptions& options, Default taken, const std::string& help) {
  const bool whole = taken == Default::whole;
  options.read.needs_rates = !whole;
  return {
      "Data",
      {{"INPUT", "PATH", help, [&](std::string_view text) { options.paths.emplace_back(text); }},
       {"--population", "NAME", "A code or name (default: all)",
        [&](std::string_view text) { options.read.population = text; }},
       {"--sex", "SEX",
        std::string("female, male, total (default: ") + (whole ? "all)" : "female,male)"),
        [&](std::string_view text) { options.read.sexes = parse_sexes(text); },
        names_of({Sex::female, Sex::male, Sex::total})},
       {"--ages", "FIRST:LAST",
        std::string("Ends included (default: ") + (whole ? "all)" : "all but the open group)"),
        [&](std::string_view text) { options.read.ages = parse_range(text); }},
       {"--years", "FIRST:LAST", "Ends included (default: all)",
        [&](std::string_view text) { options.read.years = parse_range(text); }}}};
}

Input load_whole(const InputOptions& options) {
  Input input = read(options.paths, options.read);
  for (const std::string& note : input.notes) print_note(note);
  return input;
}

Input load(const InputOptions& options) {
  Input input = load_whole(options);
  if (options.read.sexes.empty()) keep_default_sexes(input.surfaces);
  for (Surface& surface : input.surfaces)
    surface = window(surface, options.read.ages, options.read.years);
  return input;
}

Folds make_folds(const study::FoldSource& source, const Grid& grid, std::uint64_t seed) {
  if (!source.file.empty()) return io::read_folds(source.file, grid);
  return source.lattice ? lattice_folds(grid) : random_folds(grid, source.count, seed);
}

const std::filesystem::path& only_hdf5_file(const std::vector<std::filesystem::path>& paths,
                                            std::string_view remedy) {
  if (paths.size() > 1)
    throw InputError("this command takes one file; 'marzipan import' joins the data of several");
  const std::filesystem::path& path = paths.front();
  if (std::error_code absent; !std::filesystem::exists(path, absent)) {
    throw InputError(fmt::format("{}: there is no such file; check the name", path.string()));
  }
  if (!io::is_hdf5(path))
    throw InputError(
        fmt::format("{}: this is not a readable HDF5 file; {}", path.string(), remedy));
  return path;
}

}  // namespace marzipan::cli
