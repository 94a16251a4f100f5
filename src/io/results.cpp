#include "io/results.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <system_error>

#include "io/hdf5/results_hdf5.hpp"
#include "io/results_csv.hpp"
#include "io/sheet.hpp"
#include "io/study_file.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, std::string_view problem) {
  throw InputError(fmt::format("cannot write to {}: {}", path.string(), problem));
}

constexpr std::array<std::string_view, 3> kExtensions{".csv", ".h5", ".html"};  // by Format

Format format_of(const fs::path& path,
                 const std::vector<Format>& formats = {Format::csv, Format::hdf5}) {
  if (path.empty()) return Format::csv;
  std::vector<std::string_view> extensions;
  for (const Format format : formats) {
    extensions.emplace_back(kExtensions[static_cast<std::size_t>(format)]);
    if (is_named_for(format, path)) return format;
  }
  refuse(path, fmt::format("the extension chooses the format, so end the name in {}",
                           fmt::join(extensions, " or ")));
}

// A rename would replace anything, even a device or a read-only file.
void check_replaceable(const fs::path& path) {
  std::error_code absent;
  const fs::file_status status = fs::status(path, absent);
  if (!fs::exists(status)) return;
  if (!fs::is_regular_file(status)) refuse(path, "it is not an ordinary file; choose another name");
  if (access(path.c_str(), W_OK) != 0) refuse(path, "it is read-only; choose another name");
}

// Permissions do not tell the whole story on network file systems, so this tries.
void check_folder(const fs::path& path) {
  try {
    const OutputFile trial(path);
  } catch (const std::system_error& error) {
    refuse(path, fmt::format("{}; choose a folder that exists and takes new files",
                             error.code().message()));
  }
}

template <class Result, class... Extra>
void write_results(const fs::path& path, const Result& results, const Extra&... for_hdf5) {
  const Format format = format_of(path);
  check_replaceable(path);
  OutputFile file(path);
  format == Format::csv ? write_csv(file, results) : write_hdf5(file, results, for_hdf5...);
  file.commit();
}

}  // namespace

bool is_named_for(Format format, const fs::path& path) {
  return lower_case(path.extension().string()) == kExtensions[static_cast<std::size_t>(format)];
}

void check_output(const fs::path& path, const std::vector<fs::path>& inputs,
                  const std::vector<Format>& formats) {
  for (const fs::path& input : inputs) {
    std::error_code absent;
    if (fs::equivalent(path, input, absent)) {
      refuse(path,
             fmt::format("that would overwrite the input {}; choose another name", input.string()));
    }
  }
  format_of(path, formats);
  check_replaceable(path);
  check_folder(path);
}

void write(const fs::path& path, const std::vector<Surface>& surfaces) {
  write_results(path, surfaces);
}

void write(const fs::path& path, const std::vector<SmoothResult>& results,
           const Provenance& provenance) {
  write_results(path, results, provenance);
}

void write(const fs::path& path, const std::vector<ValidationResult>& results,
           const Provenance& provenance) {
  write_results(path, results, provenance);
}

void write(const fs::path& path, const Simulated& simulated, std::uint64_t seed) {
  write_results(path, simulated, seed);
}

void write(const fs::path& path, const Sheets& sheets) { write_results(path, sheets); }

void write(const fs::path& path, const StudyResult& result) { write_results(path, result); }

void write_predictions(const fs::path& path, const StudyResult& result) {
  OutputFile file(path);
  write_predictions_csv(file, result);
  file.commit();
}

}  // namespace marzipan::io
