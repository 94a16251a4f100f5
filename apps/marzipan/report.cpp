// marzipan report

#include "report/report.hpp"

#include <fmt/core.h>

#include <memory>

#include "console.hpp"
#include "input.hpp"
#include "marzipan/error.hpp"
#include "output.hpp"
#include "study_input.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kExamples = R"(  A fit, a graduation or a study:
    marzipan report fit.h5 -o fit.html
  One part of it:
    marzipan report fit.h5 --sex female --ages 0:90 -o females.html)";

struct Options {
  InputOptions input;
  OutputOptions output;
};

Exit run(const Options& options) {
  const std::filesystem::path& source = only_hdf5_file(
      options.input.paths, "save the result as HDF5, with -o FILE.h5, and give that");
  const std::filesystem::path& target = options.output.path;
  if (target.empty()) throw InputError("report needs a file to write; add -o FILE.html");
  io::check_output(target, {source}, {io::Format::html});

  const io::Description origin = io::describe(source);
  if (origin.kind == "fit") {
    report::write_fits(target, io::read_fits(source, options.input.read), origin);
  } else if (origin.kind == "graduation") {
    report::write_graduations(target, io::read_sheets(source, options.input.read), origin);
  } else if (origin.kind == "study") {
    report::write_study(target, load_result(source, options.input.read), origin);
  } else {
    throw InputError(
        fmt::format("{}: this is a {}; a report is of what smooth, graduate or sweep wrote, so run "
                    "one of those first",
                    source.string(), origin.kind));
  }
  if (!options.output.quiet) print_line("Wrote " + target.string());
  return Exit::done;
}

}  // namespace

Command report_command() {
  const auto options = std::make_shared<Options>();
  return {.name = "report",
          .purpose = "Draw a fit, a graduation or a study as one web page",
          .groups = {input_flags(options->input, Default::whole,
                                 "An HDF5 result of smooth, graduate or sweep"),
                     {"Output",
                      {path_flag(options->output, "FILE.html"), quiet_flag(options->output)}}},
          .examples = kExamples,
          .run = [options] { return run(*options); }};
}

}  // namespace marzipan::cli
