#include "request.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "cluster/launcher.hpp"
#include "console.hpp"
#include "io/csv.hpp"
#include "report/text.hpp"

namespace marzipan::cli {
namespace {

void print_files(const std::vector<std::filesystem::path>& files) {
  constexpr std::size_t kShown = 4;
  std::string line = "Read";
  for (std::size_t i = 0; i < std::min(files.size(), kShown); ++i)
    line += (i == 0 ? " " : ", ") + files[i].string();
  if (files.size() > kShown) line += fmt::format(" and {} more", files.size() - kShown);
  if (!files.empty()) print_line(line);
}

}  // namespace

Group Request::data(const std::vector<Option>& more, const std::string& help) {
  Group group = options::selection(read);
  group.options.insert(group.options.begin(),
                       {"INPUT", "PATH", help, [this](Text text) { paths.emplace_back(text); }});
  group.options.insert(group.options.end(), more.begin(), more.end());
  return group;
}

Option Request::output_option(const std::string& help) {
  return {"output", "FILE", help, [this](Text text) {
            if (text.empty()) throw InputError("expected a file name, such as fit.csv");
            output = text;
          }};
}

Option Request::json_option(const std::string& help) {
  return {"json", "", help, [this](Text) { json = true; }};
}

Option Request::quiet_option() {
  return {"quiet", "", "No progress or summary; warnings still show",
          [this](Text) { quiet = true; }};
}

Group Request::outputs(bool takes_report) {
  if (takes_report) formats.push_back(io::Format::html);
  const std::string files =
      takes_report ? "FILE.csv, FILE.h5, or FILE.html for a report" : "FILE.csv or FILE.h5";
  return {"Output",
          {output_option(files + "\n(default: CSV, if piped)"), json_option(), quiet_option()}};
}

Dataset Request::accept(Dataset loaded) const {
  print_each("note", loaded.notes);
  print_each("warning", loaded.input_warnings);
  if (!output.empty()) io::check_output(output, loaded.files, formats);
  return loaded;
}

void Request::save(const Dataset& result) const {
  if (!output.empty()) return write(result, output);
  io::OutputFile standard_output({});
  io::write_csv(standard_output, result);
  standard_output.commit();
}

// mpirun gives its ranks a terminal, wherever its own output goes.
bool Request::prints_table() const {
  return !json && (isatty(STDOUT_FILENO) == 0 || cluster::under_launcher());
}

Exit Request::finish(const Dataset& result) const {
  if (!output.empty() || prints_table()) save(result);
  if (json) print_result(json_lines(result));
  if (!quiet) {
    print_files(result.files);
    for (const std::string& line : summary(result)) print_line(line);
    print_ending();
  }
  print_each("warning", warnings(result));
  return is_complete(result) ? Exit::done : Exit::failed;
}

void Request::print_ending() const {
  const std::string where = !output.empty()  ? "Wrote " + output.string()
                            : prints_table() ? "Wrote CSV to standard output."
                                             : "To save the table, add -o FILE.csv or -o FILE.h5.";
  print_line();
  print_line(fmt::format("Took {}. {}", report::duration_text(stopwatch.seconds()), where));
}

}  // namespace marzipan::cli
