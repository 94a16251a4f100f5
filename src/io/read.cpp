#include "marzipan/read.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "io/hmd_countries.hpp"
#include "io/hmd_names.hpp"
#include "io/stack.hpp"
#include "io/tidy.hpp"
#include "marzipan/error.hpp"

namespace marzipan {
namespace io {
namespace {

namespace fs = std::filesystem;

// Sends each file to the reader of its layout, and gathers the layers that they make.
class Reader {
 public:
  explicit Reader(const ReadOptions& options) : selection_(options) {}

  void add(const fs::path& path) {
    std::error_code reported_on_opening;
    if (fs::is_directory(path, reported_on_opening)) {
      for (const fs::path& file : hmd_files_in(path)) add_file(file, true);
    } else {
      add_file(path, false);
    }
  }

  Input finish() && {
    read_hmd_files();
    if (layers_.empty()) selection_.fail_as_empty();
    input_.surfaces = stack(std::move(layers_), input_.notes);
    return std::move(input_);
  }

 private:
  void add_file(const fs::path& path, bool folder_was_given) {
    TextFile file = load_text(path);
    input_.files.push_back(path);
    if (has_hmd_header(file)) {
      hmd_files_.push_back(identify_hmd(std::move(file), code_from_path(path, folder_was_given)));
    } else {
      keep(read_tidy(file, selection_));
    }
  }

  // These wait until all are known, as one file may name the population of another.
  void read_hmd_files() {
    const std::vector<HmdCountry> countries = group_by_country(std::move(hmd_files_), input_.notes);
    for (const HmdCountry& country : countries) {
      if (!selection_.wants_population(country.code, country.name)) continue;
      for (const HmdFile& hmd : country.files) keep(read_hmd(hmd, country.code, selection_));
      check_complete(country, countries);
    }
  }

  void keep(std::vector<Layer> layers) { std::ranges::move(layers, std::back_inserter(layers_)); }

  Selection selection_;
  std::vector<HmdFile> hmd_files_;
  std::vector<Layer> layers_;
  Input input_;
};

}  // namespace
}  // namespace io

Input read(const std::vector<std::filesystem::path>& paths, const ReadOptions& options) {
  if (paths.empty())
    throw InputError("there is no input; give an HMD folder, HMD files or a CSV file");
  io::Reader reader(options);
  for (const std::filesystem::path& path : paths) reader.add(path);
  return std::move(reader).finish();
}

}  // namespace marzipan
