#include "report/page.hpp"

#include <fmt/format.h>

#include <set>

#include "marzipan/error.hpp"
#include "report/page_files.hpp"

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
  for (const char letter : data.dump(-1, ' ', true, Json::error_handler_t::replace)) {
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

}  // namespace

Json parse_stored(const std::string& text) {
  Json json = Json::parse(text, nullptr, false);
  if (json.is_object()) return json;
  throw InputError(fmt::format(
      "the result is damaged, for '{:.40}' should be a JSON object; make it again", text));
}

std::string name_of(const std::string& population, Sex sex) {
  if (sex == Sex::unstated) return population.empty() ? "All the data" : population;
  return fmt::format("{}{}{}", population, population.empty() ? "" : " ", to_string(sex));
}

Json part_for(const Surface& surface) {
  const auto& [ages, years] = surface.grid;
  return {{"population", surface.population},
          {"name", name_of(surface.population, surface.sex)},
          {"ages", {ages.first, ages.last}},
          {"years", {years.first, years.last}}};
}

void write_page(const std::filesystem::path& path, std::string_view title, Json data,
                const io::Description& origin) {
  data["title"] = full_title(title, data["parts"]);
  data["kind"] = origin.kind;
  data["program_version"] = origin.program_version;
  if (!origin.settings.empty()) data["settings"] = parse_stored(origin.settings);
  io::OutputFile file(path);
  file.write(fmt::format(kPage, kStyle, script_text(data), kScript));
  file.commit();
}

}  // namespace marzipan::report
