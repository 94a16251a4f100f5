// The flags that settle what a text file leaves in doubt.

#include <cmath>

#include "input.hpp"
#include "values.hpp"

namespace marzipan::cli {
namespace {

void add_columns(std::string_view text, ReadOptions& options) {
  for (const std::string_view pair : split_at_commas(text)) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string_view::npos || equals == 0 || equals + 1 == pair.size()) {
      throw InputError("expected pairs such as year=Jahr,age=Alter");
    }
    options.columns[std::string(pair.substr(0, equals))] = pair.substr(equals + 1);
  }
}

std::vector<Measure> parse_measures(std::string_view text) {
  std::vector<Measure> measures;
  for (const std::string_view word : split_at_commas(text)) {
    measures.push_back(
        parse_choice(word, {Measure::deaths, Measure::exposure, Measure::rate, Measure::value}));
  }
  return measures;
}

double parse_divisor(std::string_view text) {
  const auto number = to_number<double>(text);
  if (!number || !std::isfinite(*number) || *number <= 0)
    throw InputError("expected a number such as 1000");
  return *number;
}

bool is_first_of(std::string_view text, const std::string& first, const std::string& second) {
  if (text != first && text != second) throw InputError("expected " + first + " or " + second);
  return text == first;
}

}  // namespace

FlagGroup layout_flags(InputOptions& input) {
  ReadOptions& options = input.read;
  return {
      "Layout, where a file leaves it in doubt",
      {{"--columns", "OURS=ITS,...", "Such as year=Jahr,age=Alter,deaths=Tote",
        [&](std::string_view text) { add_columns(text, options); }},
       {"--holds", "WHAT,...",
        "For each file: deaths, exposure, rate, or\nvalue for data to smooth without the log",
        [&](std::string_view text) { options.holds = parse_measures(text); }},
       {"--rows",
        "AXIS",
        "What a matrix's rows are: ages or years",
        [&](std::string_view text) { options.ages_in_rows = is_first_of(text, "ages", "years"); },
        {"ages", "years"}},
       {"--rates-per", "N", "Rates are per N person-years",
        [&](std::string_view text) { options.rates_per = parse_divisor(text); }},
       {"--log-rates", "", "Rates are natural logarithms",
        [&](std::string_view) { options.log_rates = true; }},
       {"--by-cohort", "", "Years are years of birth",
        [&](std::string_view) { options.by_cohort = true; }},
       {"--decimal",
        "MARK",
        "point or comma",
        [&](std::string_view text) {
          options.decimal_mark = is_first_of(text, "point", "comma") ? '.' : ',';
        },
        {"point", "comma"}},
       {"--encoding", "NAME", "Such as windows-1250",
        [&](std::string_view text) { options.encoding = text; }}}};
}

}  // namespace marzipan::cli
