#include "values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace marzipan::cli {
namespace {

std::string_view trim(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

}  // namespace

std::size_t place_among(std::string_view text, const std::vector<std::string_view>& names) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end())
    throw InputError(fmt::format("expected one of {}", fmt::join(names, ", ")));
  return found - names.begin();
}

std::vector<std::string_view> split_at_commas(std::string_view text) { return split(text, ','); }

Range parse_range(std::string_view text) {
  const auto ends = split(text, ':');
  const auto first = to_number<int>(ends.front());
  const auto last = to_number<int>(ends.back());
  if (ends.size() > 2 || !first || !last) {
    throw InputError("expected FIRST:LAST in whole numbers, such as 0:60 or 1950:1970");
  }
  return {*first, *last};
}

double parse_number(std::string_view text) {
  const auto number = to_number<double>(text);
  if (number && std::isfinite(*number)) return *number;
  throw InputError("expected a number");
}

std::vector<double> parse_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (const std::string_view part : split_at_commas(text)) numbers.push_back(parse_number(part));
  return numbers;
}

double parse_duration(std::string_view text) {
  const auto positive = [](std::optional<double> number) {
    return number.value_or(-1) >= 0 ? *number : kMissing;
  };
  const auto part = [&](std::size_t start, std::size_t end) {
    return positive(to_number<double>(text.substr(start, end - start)));
  };
  double seconds = kMissing;
  if (std::ranges::count(text, ':') == 2) {
    const std::size_t first = text.find(':');
    const std::size_t last = text.rfind(':');
    seconds = 3600 * part(0, first) + 60 * part(first + 1, last) + part(last + 1, text.size());
  }
  for (const auto& [unit, length] : {std::pair{'s', 1}, {'m', 60}, {'h', 3600}}) {
    if (text.ends_with(unit)) seconds = length * part(0, text.size() - 1);
  }
  if (seconds > 0) return seconds;
  throw InputError("expected a length of time, such as 90s, 30m, 1.5h or 1:30:00");
}

std::vector<Sex> parse_sexes(std::string_view text) {
  std::set<Sex> sexes;
  for (const std::string_view part : split(text, ',')) {
    sexes.insert(parse_choice(part, {Sex::female, Sex::male, Sex::total}));
  }
  return {sexes.begin(), sexes.end()};
}

Ridges parse_ridges(std::string_view text) {
  if (text == "auto") return {Ridges::Choice::screened, {}};
  if (text == "all") return {Ridges::Choice::all, {}};
  if (text == "none") return {Ridges::Choice::listed, {}};
  std::set<int> years;
  for (const std::string_view part : split(text, ',')) {
    const auto year = to_number<int>(part);
    if (!year) throw InputError("expected auto, all, none, or years such as 1916,1920");
    years.insert(*year);
  }
  return {Ridges::Choice::listed, {years.begin(), years.end()}};
}

Parameters parse_parameters(std::string_view text, std::span<const std::string_view> names) {
  if (text == "auto") return {};
  const auto parts = split(text, ',');
  if (parts.size() != names.size()) {
    throw InputError(
        fmt::format("expected {} values with commas between ({}), each a number or auto",
                    names.size(), fmt::join(names, ", ")));
  }
  Parameters parameters;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == "auto") continue;
    const auto value = to_number<double>(parts[i]);
    if (!value) throw InputError(fmt::format("expected a number or auto for {}", names[i]));
    parameters.emplace(names[i], *value);
  }
  return parameters;
}

}  // namespace marzipan::cli
