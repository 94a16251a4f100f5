#include "output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "clock.hpp"
#include "cluster/world.hpp"
#include "console.hpp"
#include "core/surface.hpp"
#include "marzipan/error.hpp"

namespace marzipan::cli {
namespace {

std::string destination(const OutputOptions& options) {
  if (!options.path.empty()) return "Wrote " + options.path.string();
  if (options.writes_table()) return "Wrote CSV to standard output.";
  return "To save the table, add -o FILE.csv or -o FILE.h5.";
}

}  // namespace

// mpirun gives its ranks a terminal, wherever its own output goes.
bool OutputOptions::writes_table() const {
  if (!path.empty()) return !writes_report();
  return !json && (isatty(STDOUT_FILENO) == 0 || cluster::under_launcher());
}

Flag path_flag(OutputOptions& options, const std::string& help) {
  return {"-o,--output", "FILE", help, [&](std::string_view text) {
            if (text.empty()) throw InputError("expected a file name, such as fit.csv");
            options.path = text;
          }};
}

Flag json_flag(OutputOptions& options) {
  return {"--json", "", "Print one JSON object a population and sex",
          [&](std::string_view) { options.json = true; }};
}

Flag quiet_flag(OutputOptions& options) {
  return {"-q,--quiet", "", "No progress or summary; warnings still show",
          [&](std::string_view) { options.quiet = true; }};
}

FlagGroup output_flags(OutputOptions& options, const std::string& files) {
  return {"Output",
          {path_flag(options, files + "\n(default: CSV, if piped)"), json_flag(options),
           quiet_flag(options)}};
}

void print_ending(const OutputOptions& options, double seconds) {
  print_line();
  print_line(fmt::format("Took {}. {}", duration_text(seconds), destination(options)));
}

void print_warnings(const Surface& surface, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    print_warning(fmt::format("{}: {}", label(surface), warning));
  }
}

bool report_outcome(const Surface& surface, const std::vector<std::string>& warnings, Status status,
                    double gap) {
  print_warnings(surface, warnings);
  if (status == Status::optimal) return true;
  print_warning(fmt::format(
      "{}: the solver stopped short of the optimum (status {}, gap {:.1e}); the results are from "
      "the best point that it found",
      label(surface), to_string(status), gap));
  return false;
}

}  // namespace marzipan::cli
