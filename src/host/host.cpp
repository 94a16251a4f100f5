#include "host/host.hpp"

#include <algorithm>
#include <cmath>
#include <regex>
#include <sstream>

#include "host/arguments.hpp"
#include "host/jobs.hpp"
#include "host/packing.hpp"
#include "io/csv.hpp"

namespace marzipan::host {
namespace {

io::Source source_of(const Input& input) {
  if (!input.result.empty()) {
    const auto result = std::make_shared<const Dataset>(unpacked(input.result));
    if (result->kind == "census")
      throw InputError(input.name + ": this is the result of 'info', and holds no data");
    return {input.name, nullptr, result};
  }
  if (input.frame.empty()) {
    if (input.name.empty()) throw InputError("an input's path is empty");
    return {input.name};
  }
  const std::string rows = io::csv_rows(input.frame, io::Labels::may_be_numbers);
  return {input.name, std::make_shared<const std::string>(io::csv_header(input.frame) + rows)};
}

// The readers count the lines of a frame's CSV, of which the first is the header.
std::string in_rows(const std::string& message, const Call& call) {
  const bool is_of_frame = std::ranges::any_of(call.inputs, [&](const Input& input) {
    return !input.frame.empty() && message.starts_with(input.name);
  });
  if (!is_of_frame) return message;
  std::string worded;
  std::string rest = message;
  const std::regex line(R"(\bline (\d{1,9})\b)");
  for (std::smatch found; std::regex_search(rest, found, line); rest = found.suffix()) {
    const int row = std::stoi(found[1]) - 2;
    worded += found.prefix();
    worded += row < 0 ? "its column names" : "row " + std::to_string(row + call.first_row);
  }
  return worded + rest;
}

// The labels of `more` join those of the column.
void append(Column& column, const Column& more) {
  std::vector<double> places;
  for (const std::string& label : more.labels) {
    const auto found = std::ranges::find(column.labels, label);
    places.push_back(static_cast<double>(found - column.labels.begin()));
    if (found == column.labels.end()) column.labels.push_back(label);
  }
  for (const double value : more.values) {
    const bool is_text = !places.empty() && !std::isnan(value);
    column.values.push_back(is_text ? places.at(static_cast<std::size_t>(value)) : value);
  }
}

void add_data_columns(Dataset& result) {
  if (result.kind != "fit" && result.kind != "cv" && result.kind != "forecast") return;
  for (Part& part : result.parts) {
    part.columns.push_back({"deaths", part.surface.deaths});
    if (!part.has("exposure")) part.columns.push_back({"exposure", part.surface.exposure});
  }
}

}  // namespace

Outcome run(const Call& call, Context context) {
  const std::vector<Job> jobs = all_jobs();
  const auto job = std::ranges::find(jobs, call.job, &Job::name);
  if (job == jobs.end()) throw InputError("there is no job '" + call.job + "'");
  set_options(job->groups, object_from(call.options), call.job);

  context.spelling = Spelling::arguments;
  if (!context.cancelled) context.cancelled = [] { return false; };  // for a thread of its own
  Errand errand{{}, {}, context};
  for (const Input& input : call.inputs)
    (input.option == "basis" ? errand.basis : errand.sources).push_back(source_of(input));
  try {
    job->run(errand);
  } catch (const InputError& error) {
    throw InputError(in_rows(error.what(), call));
  }
  for (auto* messages : {&errand.outcome.notes, &errand.outcome.warnings}) {
    for (std::string& message : *messages) message = in_rows(message, call);
  }
  return std::move(errand.outcome);
}

std::string declarations() {
  Json all;
  for (const Job& job : all_jobs()) {
    Json offered = Json::array();
    for (const options::Group& group : job.groups) {
      for (const options::Option& option : group.options) {
        if (option.help.empty()) continue;
        std::string help = option.help;
        std::ranges::replace(help, '\n', ' ');
        offered.push_back({{"name", option.name},
                           {"group", group.title},
                           {"value", option.value},
                           {"help", help},
                           {"choices", option.choices}});
      }
    }
    all[job.name] = {{"purpose", job.purpose}, {"options", offered}};
  }
  return text_of(all);
}

std::string describe(std::string_view result) {
  const Dataset dataset = unpacked(result);
  Json parts = Json::array();
  std::istringstream lines(json_lines(dataset));
  for (std::string line; std::getline(lines, line);) parts.push_back(object_from(line));
  return text_of({{"kind", dataset.kind},
                  {"settings", dataset.settings.empty() ? Json() : object_from(dataset.settings)},
                  {"seed", dataset.seed ? Json(*dataset.seed) : Json()},
                  {"program_version", dataset.program_version},
                  {"summary", summary(dataset)},
                  {"warnings", warnings(dataset)},
                  {"complete", is_complete(dataset)},
                  {"parts", parts}});
}

Frame frame_of(std::string_view result, bool with_data) {
  Dataset dataset = unpacked(result);
  if (with_data) add_data_columns(dataset);
  Frame frame;
  io::tidy_parts(dataset, [&](const io::Tidy& rows) {
    for (std::size_t k = frame.size(); k < rows.size(); ++k)
      frame.push_back({rows[k].name, {}, rows[k].is_whole});
    for (std::size_t k = 0; k < rows.size(); ++k) append(frame[k], rows[k]);
  });
  return frame;
}

}  // namespace marzipan::host
