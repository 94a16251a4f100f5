// marzipan import

#include <fmt/core.h>

#include <memory>
#include <set>

#include "clock.hpp"
#include "console.hpp"
#include "io/results.hpp"
#include "marzipan/error.hpp"
#include "one_table.hpp"
#include "output.hpp"
#include "summary.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  A whole HMD download, every country and sex:
    marzipan import hmd -o hmd.h5
  Two matrices that do not say what they hold:
    marzipan import d.csv e.csv --holds deaths,exposure --population AUS --sex female -o aus.h5
  Any layout as tidy CSV:
    marzipan import wonder.txt -o tidy.csv)";

struct Options {
  InputOptions input;
  std::vector<ExposureRule> rules;
  OutputOptions output;
};

Exit run(const Options& options) {
  const Stopwatch stopwatch;
  const OutputOptions& output = options.output;
  if (output.path.empty()) throw InputError("import needs a file to write; add -o CUBE.h5");
  io::check_output(output.path, options.input.paths);
  const Input input = options.rules.empty()
                          ? load_whole(options.input)
                          : load_observed({options.input, options.rules}, Default::whole);
  io::check_output(output.path, input.files);
  io::write(output.path, input.surfaces);

  if (output.quiet) return Exit::done;
  std::set<std::string> populations;
  for (const Surface& surface : input.surfaces) populations.insert(surface.population);
  print_files(input.files);
  print_row("found",
            {counted(populations.size(), "population"), counted(input.surfaces.size(), "surface")});
  print_ending(output, stopwatch.seconds());
  return Exit::done;
}

}  // namespace

Command import_command() {
  const auto options = std::make_shared<Options>();
  return {.name = "import",
          .purpose = "Gather inputs into an HDF5 cube",
          .groups = {input_flags(options->input, Default::whole),
                     layout_flags(options->input),
                     {"Exposures", {exposure_flag(options->rules)}},
                     {"Output",
                      {path_flag(options->output, "CUBE.h5, or FILE.csv for tidy CSV"),
                       quiet_flag(options->output)}}},
          .examples = kExamples,
          .run = [options] { return run(*options); }};
}

}  // namespace marzipan::cli
