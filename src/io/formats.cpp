#include "io/formats.hpp"

#include <fmt/ranges.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <system_error>

#include "io/hdf5/stored.hpp"
#include "io/output_file.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, std::string_view problem) {
  throw InputError(fmt::format("cannot write to {}: {}", path.string(), problem));
}

constexpr std::array<std::string_view, 3> kExtensions{".csv", ".h5", ".html"};  // by Format

Format format_of(const fs::path& path, const Formats& formats) {
  std::vector<std::string_view> extensions;
  for (const Format format : formats) {
    extensions.emplace_back(kExtensions[static_cast<std::size_t>(format)]);
    if (lower_case(path.extension().string()) == extensions.back()) return format;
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

}  // namespace

bool is_hdf5(const fs::path& path) {
  constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
  std::error_code reported_on_opening;
  if (!fs::is_regular_file(path, reported_on_opening)) return false;  // a look would drain a pipe
  std::string start(kSignature.size(), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.is_open()) return false;
  file.read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == kSignature || lower_case(path.extension().string()) == ".h5";
}

Format check_output(const fs::path& path, const std::vector<fs::path>& inputs,
                    const Formats& formats) {
  for (const fs::path& input : inputs) {
    std::error_code absent;
    if (fs::equivalent(path, input, absent)) {
      refuse(path,
             fmt::format("that would overwrite the input {}; choose another name", input.string()));
    }
  }
  const Format format = format_of(path, formats);
  if (format == Format::hdf5) require_hdf5();
  check_replaceable(path);
  check_folder(path);
  return format;
}

}  // namespace marzipan::io
