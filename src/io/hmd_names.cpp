#include "io/hmd_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <map>
#include <string_view>

#include "io/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

bool is_capital(char c) { return 'A' <= c && c <= 'Z'; }

// A country's three letters, and perhaps two to four that name a part of it: DEUTE, GBR_SCO.
bool looks_like_code(std::string_view text) {
  const bool has_length = text.size() == 3 || (5 <= text.size() && text.size() <= 7);
  const bool names_database = text == "HMD" || text == "JMD";
  return has_length && !names_database &&
         std::ranges::all_of(text, [](char c) { return is_capital(c) || c == '_'; });
}

bool name_has_word(const fs::path& file, std::initializer_list<std::string_view> words) {
  std::string spaced = lower_case(fmt::format(" {} ", file.filename().string()));
  std::ranges::replace_if(
      spaced, [](char c) { return c < 'a' || c > 'z'; }, ' ');
  return std::ranges::any_of(words, [&](std::string_view word) {
    return spaced.find(fmt::format(" {} ", word)) != std::string::npos;
  });
}

// By the file's own name in lower case, less any code before it.
using FilesByKind = std::map<std::string, fs::path>;

std::map<std::string, FilesByKind> list_by_code(const fs::path& folder) {
  std::error_code error;
  const fs::directory_iterator entries(folder, error);
  if (error) {
    throw InputError(fmt::format("{}: cannot be read ({}); check its permissions", folder.string(),
                                 error.message()));
  }
  std::map<std::string, FilesByKind> files;
  for (const fs::path& file : entries) {
    const std::string stem = lower_case(file.stem().string());
    if (stem.starts_with('.') || lower_case(file.extension().string()) != ".txt") continue;
    const std::size_t kind = stem.rfind('.') + 1;  // 0 where there is no code
    files[stem.substr(0, kind)][stem.substr(kind)] = file;
  }
  return files;
}

}  // namespace

std::vector<fs::path> hmd_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const auto& [code, held] : list_by_code(folder)) {
    for (const char* kind :
         {held.contains("deaths_1x1") ? "deaths_1x1" : "mx_1x1", "exposures_1x1"}) {
      if (held.contains(kind)) files.push_back(held.at(kind));
    }
  }
  if (!files.empty()) return files;
  if (fs::is_directory(folder / "STATS")) return hmd_files_in(folder / "STATS");
  throw InputError(fmt::format(
      "{}: the folder has no Deaths_1x1.txt, Mx_1x1.txt or Exposures_1x1.txt; give a country's "
      "own folder, or name the files",
      folder.string()));
}

std::string code_from_path(const fs::path& file, bool folder_was_given) {
  const std::string stem = file.stem().string();
  std::string prefix = stem.substr(0, stem.find('.'));
  if (prefix != stem && looks_like_code(prefix)) return prefix;

  fs::path folder = fs::absolute(file).lexically_normal().parent_path();
  if (folder.filename() == "STATS") folder = folder.parent_path();
  const std::string name = folder.filename().string();
  return (folder_was_given && prefix == stem) || looks_like_code(name) ? name : "";
}

std::optional<Measure> measure_from_name(const fs::path& file) {
  if (name_has_word(file, {"mx", "rate", "rates"})) return Measure::rate;
  if (name_has_word(file, {"exposure", "exposures"})) return Measure::exposure;
  if (name_has_word(file, {"death", "deaths"})) return Measure::deaths;
  return std::nullopt;
}

bool has_cohort_name(const fs::path& file) {
  return name_has_word(file, {"cmx", "cexposures", "cdeaths", "cohort"});
}

}  // namespace marzipan::io
