#include "io/results.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <system_error>

#include "io/results_csv.hpp"
#include "io/results_hdf5.hpp"
#include "io/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

enum class Format { csv, hdf5 };

[[noreturn]] void refuse(const fs::path& path, std::string_view problem) {
  throw InputError(fmt::format("cannot write to {}: {}", path.string(), problem));
}

Format format_of(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (path.empty() || extension == ".csv") return Format::csv;
  if (extension == ".h5") return Format::hdf5;
  refuse(path, "the extension chooses the format, so end the name in .csv or .h5");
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

template <class Result>
void write_results(const fs::path& path, const std::vector<Result>& results,
                   const Provenance& provenance) {
  const Format format = format_of(path);
  check_replaceable(path);
  OutputFile file(path);
  format == Format::csv ? write_csv(file, results) : write_hdf5(file, results, provenance);
  file.commit();
}

}  // namespace

void check_output(const fs::path& path, const std::vector<fs::path>& inputs) {
  for (const fs::path& input : inputs) {
    std::error_code absent;
    if (fs::equivalent(path, input, absent)) {
      refuse(path,
             fmt::format("that would overwrite the input {}; choose another name", input.string()));
    }
  }
  format_of(path);
  check_replaceable(path);
  check_folder(path);
}

void write(const fs::path& path, const std::vector<SmoothResult>& results,
           const Provenance& provenance) {
  write_results(path, results, provenance);
}

void write(const fs::path& path, const std::vector<ValidationResult>& results,
           const Provenance& provenance) {
  write_results(path, results, provenance);
}

}  // namespace marzipan::io
