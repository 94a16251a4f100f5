#include "report/page.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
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

struct Kind {
  std::string_view name;
  std::string_view title;
  Json (*data_of)(const Part&);  // none for a study, whose parts are scores
};

constexpr std::array<Kind, 8> kKinds{{{"cube", "Observed mortality", cube_data},
                                      {"cv", "A cross-validation", columns_data},
                                      {"fit", "Smoothed mortality", surface_data},
                                      {"forecast", "Forecast mortality", forecast_data},
                                      {"graduation", "Graduated mortality", columns_data},
                                      {"lifetable", "Life tables", columns_data},
                                      {"simulation", "Mortality with a known truth", cube_data},
                                      {"study", "A study of smoothing methods", nullptr}}};

const Kind& kind_of(const Dataset& dataset) {
  const auto kind = std::ranges::find(kKinds, dataset.kind, &Kind::name);
  if (kind != kKinds.end()) return *kind;
  throw InputError(
      fmt::format("a {} has no report; give data, or the result of a job", dataset.kind));
}

Json warnings_of(const Part& part) {
  const Json made = object_from(part.attributes);
  Json warnings = made.value("warnings", Json::array());
  if (const std::string status = made.value("status", "optimal"); status != "optimal")
    warnings.push_back(fmt::format("the solver stopped short of the optimum ({})", status));
  return warnings;
}

Json parts_of(const Dataset& dataset, const Kind& kind) {
  Json parts = Json::array();
  for (const Part& part : dataset.parts) {
    const Surface& surface = part.surface;
    parts
        .emplace_back(Json{{"population", surface.population},
                           {"name", name_of(surface.population, surface.sex)},
                           {"ages", surface.grid.ages},
                           {"years", surface.grid.years},
                           {"warnings", warnings_of(part)}})
        .update(kind.data_of(part));
  }
  return parts;
}

std::string_view title_of(const Dataset& dataset, const Kind& kind) {
  if (kind.name == "study" && object_from(dataset.settings).contains("origins"))
    return "A back-test of forecasts";
  const bool is_plain = !dataset.parts.empty() && !dataset.parts.front().surface.value.empty();
  if (is_plain && kind.name == "fit") return "Smoothed values";
  if (is_plain && kind.name == "cube") return "Observed values";
  return kind.title;
}

}  // namespace

std::string name_of(const std::string& population, Sex sex) {
  if (sex == Sex::unstated) return population.empty() ? "All the data" : population;
  return fmt::format("{}{}{}", population, population.empty() ? "" : " ", to_string(sex));
}

std::string html_of(const Dataset& dataset) {
  const Kind& kind = kind_of(dataset);
  Json data = kind.data_of ? Json{{"parts", parts_of(dataset, kind)}} : study_data(dataset);
  data["title"] = full_title(title_of(dataset, kind), data["parts"]);
  data["kind"] = dataset.kind;
  data["program_version"] = dataset.program_version;
  if (!dataset.settings.empty()) data["settings"] = object_from(dataset.settings);
  return fmt::format(kPage, kStyle, script_text(data), kScript);
}

}  // namespace marzipan::report
