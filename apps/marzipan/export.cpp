// marzipan export

#include <fmt/core.h>

#include <memory>

#include "console.hpp"
#include "input.hpp"
#include "io/hdf5/stored.hpp"
#include "io/sheet.hpp"
#include "marzipan/error.hpp"
#include "output.hpp"
#include "study_input.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  A cube, a fit or any other result:
    marzipan export hmd.h5 -o hmd.csv
  One part of it, to standard output:
    marzipan export fit.h5 --sex female --years 2000)";

struct Options {
  InputOptions input;
  OutputOptions output;
  bool predictions = false;
};

Exit run(const Options& options) {
  const std::filesystem::path& source = only_hdf5_file(
      options.input.paths, "to get tidy CSV from text, use 'marzipan import -o FILE.csv'");
  const std::filesystem::path& target = options.output.path;
  if (!target.empty()) io::check_output(target, {source}, {io::Format::csv});

  const std::string kind = io::describe(source).kind;
  if (options.predictions && kind != "study") {
    throw InputError(
        fmt::format("--predictions is for the result of a study, and {} is a {}; leave it out",
                    source.string(), kind));
  }
  if (kind == "study") {
    const StudyResult result = load_result(source, options.input.read);
    options.predictions ? io::write_predictions(target, result) : io::write(target, result);
  } else if (kind == "fit") {
    io::write(target, io::read_fits(source, options.input.read), {});
  } else if (kind == "simulation") {
    io::write(target, io::read_simulation(source, options.input.read));
  } else if (kind == "graduation" || kind == "lifetable") {
    io::write(target, io::read_sheets(source, options.input.read));
  } else if (kind == "cv") {
    io::write(target, io::read_validations(source, options.input.read), {});
  } else {
    io::write(target, load_whole(options.input).surfaces);
  }
  if (!options.output.quiet && !target.empty()) print_line("Wrote " + target.string());
  return Exit::done;
}

}  // namespace

Command export_command() {
  const auto options = std::make_shared<Options>();
  return {
      .name = "export",
      .purpose = "Write a cube or a result as tidy CSV",
      .groups = {input_flags(options->input, Default::whole, "An HDF5 file that marzipan wrote"),
                 {"Output",
                  {path_flag(options->output, "FILE.csv (default: standard output)"),
                   {"--predictions", "", "Of a study: the held-out cells, not the scores",
                    [options](std::string_view) { options->predictions = true; }},
                   quiet_flag(options->output)}}},
      .examples = kExamples,
      .run = [options] { return run(*options); }};
}

}  // namespace marzipan::cli
