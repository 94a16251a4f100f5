#include "report/page.hpp"

#include <fmt/ranges.h>

#include <set>

#include "marzipan/error.hpp"
#include "report/page_files.hpp"
#include "report/report.hpp"

namespace marzipan::report {
namespace {

// The policy makes the browser refuse to fetch anything.
constexpr std::string_view kPage = R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src blob: data:">
<title>marzipan report</title>
<link rel="icon" href="data:,">
<style>
{}</style>
</head>
<body>
<noscript>This report draws its figures with JavaScript, which is turned off. It uses no network.</noscript>
<script id="data" type="application/json">{}</script>
<script type="module">
{}</script>
</body>
</html>
)";

// With no "<", nothing in a name can end the script that holds it.
std::string script_text(const Json& data) {
  std::string text;
  for (const char letter : text_of(data)) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

std::string full_title(std::string_view title, const Json& parts) {
  constexpr std::size_t kMostNamed = 3;
  std::set<std::string> names;
  for (const Json& part : parts) names.insert(part["population"].get<std::string>());
  names.erase("");
  if (names.empty()) return std::string(title);
  if (names.size() > kMostNamed) return fmt::format("{}: {} populations", title, names.size());
  return fmt::format("{}: {}", title, fmt::join(names, ", "));
}

// Each part starts with its names and its window.
Json parts_of(const Dataset& dataset) {
  Json parts;
  for (const Part& part : dataset.parts) {
    const Surface& surface = part.surface;
    Json& json = parts.emplace_back(Json{{"population", surface.population},
                                         {"name", name_of(surface.population, surface.sex)},
                                         {"ages", surface.grid.ages},
                                         {"years", surface.grid.years}});
    if (dataset.kind == "fit" || dataset.kind == "forecast") {
      json.update(dataset.kind == "fit" ? surface_data(part) : forecast_data(part));
      continue;
    }
    json["details"] = object_from(part.attributes);
    for (const Column& column : part.columns) json["columns"][column.name] = column.values;
  }
  return parts;
}

std::string_view title_of(const Dataset& dataset) {
  if (dataset.kind == "study")
    return object_from(dataset.settings).contains("origins") ? "A back-test of forecasts"
                                                             : "A study of smoothing methods";
  if (dataset.kind == "forecast") return "Forecast mortality";
  if (dataset.kind == "graduation") return "Graduated mortality";
  if (dataset.kind == "fit")
    return dataset.parts.front().surface.value.empty() ? "Smoothed mortality" : "Smoothed values";
  throw InputError(fmt::format(
      "{}this is a {}; a report is of what smooth, graduate or sweep wrote, so run one of those "
      "first",
      dataset.files.empty() ? "" : dataset.files.front().string() + ": ", dataset.kind));
}

}  // namespace

std::string name_of(const std::string& population, Sex sex) {
  if (sex == Sex::unstated) return population.empty() ? "All the data" : population;
  return fmt::format("{}{}{}", population, population.empty() ? "" : " ", to_string(sex));
}

std::string html_of(const Dataset& dataset) {
  const std::string_view title = title_of(dataset);
  Json data = dataset.kind == "study" ? study_data(dataset) : Json{{"parts", parts_of(dataset)}};
  data["title"] = full_title(title, data["parts"]);
  data["kind"] = dataset.kind;
  data["program_version"] = dataset.program_version;
  if (!dataset.settings.empty()) data["settings"] = object_from(dataset.settings);
  return fmt::format(kPage, kStyle, script_text(data), kScript);
}

}  // namespace marzipan::report
