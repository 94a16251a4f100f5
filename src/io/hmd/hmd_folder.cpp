#include "io/hmd/hmd_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/hmd/hmd_names.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

// By the file's name in lower case, less its extension and any code before it.
using FilesByKind = std::multimap<std::string, FoundFile>;
using FilesByPopulation = std::map<std::string, FilesByKind>;

// Kinds of file that are read together. Of each list, the first that is there is taken.
struct Recipe {
  std::vector<std::string> mortality;
  std::vector<std::string> exposure = {};
  std::vector<std::string> life_tables = {};  // all are taken, if there is no other mortality
};

// From the best to the worst: single ages and years before groups, and periods before cohorts.
std::vector<Recipe> make_recipes() {
  std::vector<Recipe> recipes;
  for (const std::string size : {"_1x1", "_5x1", "_1x5", "_1x10", "_5x5", "_5x10"}) {
    Recipe period{{"deaths" + size, "mx" + size},
                  {"exposures" + size},
                  {"fltper" + size, "mltper" + size, "bltper" + size}};
    if (size == "_1x1") {
      period.mortality.emplace_back("deaths_lexis");
      period.exposure.insert(period.exposure.end(), {"exposures_lexis", "population"});
    }
    if (size == "_5x1") period.exposure.emplace_back("population5");
    recipes.push_back(period);
    recipes.push_back({{"cdeaths" + size, "cmx" + size},
                       {"cexposures" + size},
                       {"fltcoh" + size, "mltcoh" + size, "bltcoh" + size}});
  }
  return recipes;
}

// A kind that stands twice is taken twice, so that the user is asked which is meant.
bool take(const FilesByKind& held, const std::string& kind, std::vector<FoundFile>& files) {
  const auto [first, end] = held.equal_range(kind);
  std::for_each(first, end, [&](const auto& file) { files.push_back(file.second); });
  return first != end;
}

// Exposures alone are taken last of all, for the sake of a partner given apart from the folder.
std::vector<FoundFile> choose(const FilesByKind& held) {
  static const std::vector<Recipe> kRecipes = make_recipes();
  std::vector<FoundFile> files;
  const auto take_kind = [&](const std::string& kind) { return take(held, kind, files); };
  const auto take_first = [&](const auto& kinds) { return std::ranges::any_of(kinds, take_kind); };
  for (const Recipe& recipe : kRecipes) {
    if (take_first(recipe.mortality)) {
      take_first(recipe.exposure);
    } else {
      std::ranges::for_each(recipe.life_tables, take_kind);
    }
    if (!files.empty()) return files;
  }
  for (const Recipe& recipe : kRecipes) {
    if (take_first(recipe.exposure)) break;
  }
  return files;
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::error_code error;
  std::vector<fs::path> entries(fs::directory_iterator(folder, error), {});
  if (error) {
    throw InputError(fmt::format("{}: cannot be read ({}); check its permissions", folder.string(),
                                 error.message()));
  }
  std::erase_if(entries, [](const fs::path& p) { return p.filename().string().starts_with('.'); });
  std::ranges::sort(entries);
  return entries;
}

// Whether `path` is named as a file that can be used. A copy saved as CSV gives way to its
// original.
bool add_file(const fs::path& path, const std::vector<fs::path>& sorted, FilesByPopulation& found) {
  const std::string extension = lower_case(path.extension().string());
  if (extension != ".txt" && extension != ".csv") return false;
  if (extension == ".csv" &&
      std::ranges::binary_search(sorted, fs::path(path).replace_extension(".txt")))
    return false;
  const std::string stem = lower_case(path.stem().string());
  const std::size_t kind_start = stem.rfind('.') + 1;  // 0 where there is no code
  FilesByKind file{{stem.substr(kind_start), {path, code_from_path(path, true)}}};
  if (choose(file).empty()) return false;
  const std::string& code = file.begin()->second.code;
  found[code.empty() ? stem.substr(0, kind_start) : code].merge(file);
  return true;
}

void search(const fs::path& folder, int levels_left, FilesByPopulation& found) {
  const std::vector<fs::path> entries = entries_of(folder);
  bool has_files = false;
  for (const fs::path& entry : entries) has_files |= add_file(entry, entries, found);
  if (has_files || levels_left == 0) return;
  for (const fs::path& entry : entries) {
    std::error_code not_a_folder;
    if (fs::is_directory(entry, not_a_folder)) search(entry, levels_left - 1, found);
  }
}

std::vector<FoundFile> best_of(const FilesByPopulation& found) {
  std::vector<FoundFile> files;
  for (const auto& [population, held] : found) {
    for (FoundFile& file : choose(held)) files.push_back(std::move(file));
  }
  return files;
}

}  // namespace

// An office's own population.csv makes no HMD download.
std::vector<FoundFile> hmd_files_among(const std::vector<fs::path>& paths) {
  std::vector<fs::path> sorted = paths;
  std::ranges::sort(sorted);
  FilesByPopulation found;
  for (const fs::path& path : sorted) add_file(path, sorted, found);
  const std::vector<FoundFile> files = best_of(found);
  const auto is_population = [](const FoundFile& file) {
    return has_word(file.path.filename().string(), {"population"});
  };
  return std::ranges::all_of(files, is_population) ? std::vector<FoundFile>() : files;
}

std::vector<FoundFile> hmd_files_in(const fs::path& folder) {
  constexpr int kLevels = 3;  // enough for downloads/hmd_statistics/deaths/Deaths_1x1
  FilesByPopulation found;
  search(folder, kLevels, found);
  if (found.empty()) {
    throw InputError(fmt::format(
        "{}: the folder has no Deaths_1x1.txt, Mx_1x1.txt or other HMD file of mortality, nor have "
        "those below it; give a country's folder, or name the files",
        folder.string()));
  }
  return best_of(found);
}

}  // namespace marzipan::io
