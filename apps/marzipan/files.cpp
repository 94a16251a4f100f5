// marzipan info, import, export and report

#include <fmt/format.h>

#include <memory>

#include "console.hpp"
#include "io/hdf5/stored.hpp"
#include "request.hpp"

namespace marzipan::cli {
namespace {

constexpr auto kInfoExamples = R"(  What a file, a folder or a cube holds:
    marzipan info data/denmark.csv
  Missing cells and cells with no deaths in one window, as JSON:
    marzipan info hmd --population ISL --ages 0:60 --years 1950:1970 --json)";

constexpr auto kImportExamples = R"(  A whole HMD download, every country and sex:
    marzipan import hmd -o hmd.h5
  Two matrices that do not say what they hold:
    marzipan import d.csv e.csv --holds deaths,exposure --population AUS --sex female -o aus.h5
  An office's deaths, by age at the year's end, with its populations:
    marzipan import d.xlsx p.csv --holds deaths,population-dec31 --age-at-year-end -o office.h5
  Any layout as tidy CSV:
    marzipan import wonder.txt -o tidy.csv)";

constexpr auto kExportExamples = R"(  A cube, a fit or any other result:
    marzipan export hmd.h5 -o hmd.csv
  One part of it, to standard output:
    marzipan export fit.h5 --sex female --years 2000)";

constexpr auto kReportExamples = R"(  A fit, a graduation or a study:
    marzipan report fit.h5 -o fit.html
  One part of it:
    marzipan report fit.h5 --sex female --ages 0:90 -o females.html)";

// By default, these take all that there is.
struct Filing : Request {
  Filing() { read.needs_rates = false; }

  bool of_predictions = false;

  Exit describe() const {
    const bool is_study = paths.size() == 1 && io::is_hdf5(paths.front()) &&
                          io::read_heading(paths.front()).kind == "study";
    const Dataset found =
        is_study ? load_result(paths.front(), read) : census(accept(load(paths, read)));
    for (const std::filesystem::path& path : paths) {
      if (json || !io::is_hdf5(path)) continue;
      const Dataset file = io::read_heading(path);
      if (file.program_version.empty()) continue;
      print_results({fmt::format("{}: {}, format {}, from marzipan {}", path.string(), file.kind,
                                 io::kFormatVersion, file.program_version)});
      if (!file.settings.empty()) print_results({"settings: " + file.settings});
    }
    json ? print_result(json_lines(found)) : print_results(summary(found));
    return Exit::done;
  }

  // From one HDF5 file. `remedy` is for any other.
  Exit convert(io::Format format, const std::string& remedy) {
    formats = {format};
    if (paths.size() > 1)
      throw InputError("this command takes one file; 'marzipan import' joins the data of several");
    const std::filesystem::path& path = paths.front();
    if (std::error_code absent; std::filesystem::exists(path, absent) && !io::is_hdf5(path))
      throw InputError(path.string() + ": this is not a readable HDF5 file; " + remedy);
    const Dataset result = accept(load_result(path, read));
    if (of_predictions && result.kind != "study") {
      throw InputError(
          fmt::format("--predictions is for the result of a study, and {} is a {}; leave it out",
                      path.string(), result.kind));
    }
    of_predictions ? save(predictions(result)) : save(result);
    if (!quiet && !output.empty()) print_line("Wrote " + output.string());
    return Exit::done;
  }
};

}  // namespace

Command info_command() {
  const auto ask = std::make_shared<Filing>();
  return {"info",
          "Say what an input holds",
          {ask->data(),
           options::layout(ask->read),
           {"Output", {ask->json_option(), ask->quiet_option()}}},
          kInfoExamples,
          [ask] { return ask->describe(); }};
}

Command import_command() {
  const auto ask = std::make_shared<Filing>();
  const Group output{
      "Output", {ask->output_option("CUBE.h5, or FILE.csv for tidy CSV"), ask->quiet_option()}};
  return {"import",
          "Gather inputs into an HDF5 cube",
          {ask->data({options::exposure(ask->read)}), options::layout(ask->read), output},
          kImportExamples,
          [ask] {
            if (ask->output.empty())
              throw InputError("import needs a file to write; add -o CUBE.h5");
            io::check_output(ask->output, ask->paths);
            return ask->finish(ask->accept(load(ask->paths, ask->read)));
          }};
}

Command export_command() {
  const auto ask = std::make_shared<Filing>();
  const Group output{"Output",
                     {ask->output_option("FILE.csv (default: standard output)"),
                      {"predictions", "", "Of a study: the held-out cells, not the scores",
                       [ask](Text) { ask->of_predictions = true; }},
                      ask->quiet_option()}};
  return {"export",
          "Write a cube or a result as tidy CSV",
          {ask->data({}, "An HDF5 file that marzipan wrote"), output},
          kExportExamples,
          [ask] {
            return ask->convert(io::Format::csv,
                                "to get tidy CSV from text, use 'marzipan import -o FILE.csv'");
          }};
}

Command report_command() {
  const auto ask = std::make_shared<Filing>();
  const Group output{"Output", {ask->output_option("FILE.html"), ask->quiet_option()}};
  return {"report",
          "Draw a result as one web page",
          {ask->data({}, "An HDF5 result"), output},
          kReportExamples,
          [ask] {
            if (ask->output.empty())
              throw InputError("report needs a file to write; add -o FILE.html");
            return ask->convert(io::Format::html,
                                "save the result as HDF5, with -o FILE.h5, and give that");
          }};
}

}  // namespace marzipan::cli
