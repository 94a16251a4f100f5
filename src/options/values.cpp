#include "options/values.hpp"

#include <fmt/ranges.h>

#include <cmath>

namespace marzipan::options {
namespace {

Text trim(Text text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

std::vector<Text> split(Text text, char separator) {
  std::vector<Text> parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.push_back(trim(text.substr(0, end)));
    if (end == Text::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

}  // namespace

std::size_t place_among(Text text, const std::vector<Text>& names) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end())
    throw InputError(fmt::format("expected one of {}", fmt::join(names, ", ")));
  return found - names.begin();
}

std::vector<Text> split_at_commas(Text text) { return split(text, ','); }

std::string listed(const std::vector<Text>& names) {
  constexpr std::size_t kWidth = 46;
  std::string text = fmt::format("{} (default)", names.front());
  for (const Text& name : std::span(names).subspan(1)) {
    text += &name == &names.back() ? " or" : ",";
    const std::size_t used = text.size() - (text.rfind('\n') + 1);
    text += fmt::format("{}{}", used + name.size() + 2 > kWidth ? '\n' : ' ', name);
  }
  return text;
}

std::map<std::string, std::string> parse_pairs(Text text, const std::string& example) {
  std::map<std::string, std::string> pairs;
  for (const Text pair : split_at_commas(text)) {
    const std::size_t equals = pair.find('=');
    if (equals == Text::npos || equals == 0 || equals + 1 == pair.size())
      throw InputError("expected pairs such as " + example);
    pairs[std::string(pair.substr(0, equals))] = pair.substr(equals + 1);
  }
  return pairs;
}

Range parse_range(Text text) {
  const auto ends = split(text, ':');
  const auto first = to_number<int>(ends.front());
  const auto last = to_number<int>(ends.back());
  if (ends.size() > 2 || !first || !last) {
    throw InputError("expected FIRST:LAST in whole numbers, such as 0:60 or 1950:1970");
  }
  return {*first, *last};
}

double parse_number(Text text) {
  const auto number = to_number<double>(text);
  if (number && std::isfinite(*number)) return *number;
  throw InputError("expected a number");
}

double parse_positive(Text text) {
  const auto number = to_number<double>(text);
  if (number && std::isfinite(*number) && *number > 0) return *number;
  throw InputError("expected a number above 0");
}

double parse_rate(Text text) {
  const bool is_per_cent = text.ends_with('%');
  const auto number = to_number<double>(text.substr(0, text.size() - (is_per_cent ? 1 : 0)));
  return number.value_or(kMissing) / (is_per_cent ? 100 : 1);
}

std::vector<double> parse_numbers(Text text) {
  std::vector<double> numbers;
  for (const Text part : split_at_commas(text)) numbers.push_back(parse_number(part));
  return numbers;
}

double parse_duration(Text text) {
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

Ridges parse_ridges(Text text) {
  if (text == "auto") return {Ridges::Choice::screened, {}};
  if (text == "all") return {Ridges::Choice::all, {}};
  if (text == "none") return {Ridges::Choice::listed, {}};
  std::vector<int> years;
  for (const Text part : split(text, ',')) {
    const auto year = to_number<int>(part);
    if (!year) throw InputError("expected auto, all, none, or years such as 1916,1920");
    years.push_back(*year);
  }
  return {Ridges::Choice::listed, distinct(years)};
}

Parameters parse_parameters(Text text, std::span<const Text> names) {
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

}  // namespace marzipan::options
