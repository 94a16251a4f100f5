// What to read, and what a text file leaves in doubt.

#include "options/declarations.hpp"
#include "options/declare.hpp"

namespace marzipan::options {
namespace {

template <class Enum>
auto list_up_to(Enum last) {
  return [last](Text text) {
    std::vector<Enum> values;
    for (const Text word : split_at_commas(text)) values.push_back(parse_choice(word, last));
    return values;
  };
}

std::vector<Sex> parse_sexes(Text text) { return distinct(list_up_to(Sex::total)(text)); }

std::map<std::string, std::string> parse_columns(Text text) {
  return parse_pairs(text, "year=Jahr,age=Alter");
}

// An empty one is most often a shell's variable that was never set.
std::string parse_name(Text text) {
  if (text.empty()) throw InputError("expected a name");
  return std::string(text);
}

std::vector<std::string> parse_names(Text text) {
  std::vector<std::string> names;
  for (const Text name : split_at_commas(text)) names.push_back(parse_name(name));
  return names;
}

Range parse_withheld(Text text) {
  const Range deaths = parse_range(text);
  if (0 <= deaths.first && deaths.first <= deaths.last && deaths.last <= kMostWithheld)
    return deaths;
  throw InputError("expected the least and the most deaths, such as 1:4, up to " +
                   std::to_string(kMostWithheld));
}

bool is_first_of(Text text, const std::string& first, const std::string& second) {
  if (text != first && text != second) throw InputError("expected " + first + " or " + second);
  return text == first;
}

}  // namespace

Group selection(ReadOptions& options) {
  const auto by_default = [&](const std::string& start, const char* for_fitting) {
    return start + " (default: " + (options.needs_rates ? for_fitting : "all") + ")";
  };
  return {"Data",
          {unstored("population", "NAME", "A code or name (default: all)", options.population,
                    parse_word),
           unstored("sex", "SEX", by_default("female, male, total", "female,male"), options.sexes,
                    parse_sexes, names_up_to(Sex::total)),
           unstored("ages", "FIRST:LAST", by_default("Ends included", "all but the open group"),
                    options.ages, parse_range),
           unstored("years", "FIRST:LAST", "Ends included (default: all)", options.years,
                    parse_range)}};
}

Group layout(ReadOptions& options) {
  return {
      "Layout, where a file leaves it in doubt",
      {unstored("columns", "OURS=ITS,...", "Such as year=Jahr,age=Alter,deaths=Tote",
                options.columns, parse_columns),
       unstored("holds", "WHAT,...",
                "For each file: deaths, exposure, rate, qx, lx,\npopulation-jan1, "
                "population-dec31, or value\nfor data to smooth without the log",
                options.holds, list_up_to(Measure::population_dec31)),
       unstored("where", "KEY=VALUE,...", "Read only these rows, such as cause=All", options.where,
                [](Text text) { return parse_pairs(text, "cause=All,smoker=no"); }),
       unstored("sum", "KEY,...", "Add up the rows that differ only in these", options.sum,
                parse_names),
       unstored("sheet", "NAME,...", "Of a workbook; * matches any text", options.sheets,
                parse_names),
       unstored("member", "NAME,...", "Of a zip archive; likewise", options.members, parse_names),
       toggle("age_at_year_end", "Deaths are by age at the end of the year",
              options.age_at_year_end, true),
       unstored("suppressed", "FIRST:LAST", "The deaths that Suppressed stands for\n(default: 1:9)",
                options.suppressed, parse_withheld),
       unstored("rows", "AXIS", "What a matrix's rows are: ages or years", options.ages_in_rows,
                [](Text text) { return is_first_of(text, "ages", "years"); }, {"ages", "years"}),
       unstored("rates_per", "N", "Rates are per N person-years", options.rates_per,
                parse_positive),
       toggle("log_rates", "Rates are natural logarithms", options.log_rates, true),
       toggle("by_cohort", "Years are years of birth", options.by_cohort, true),
       unstored("decimal", "MARK", "point or comma", options.decimal_mark,
                [](Text text) { return is_first_of(text, "point", "comma") ? '.' : ','; },
                {"point", "comma"}),
       unstored("encoding", "NAME", "Such as windows-1250", options.encoding, parse_name)}};
}

Option exposure(ReadOptions& options) {
  return unstored("exposure", "RULE,...",
                  "survivor-ratio: from deaths, at 90 and over;\npooled: the years summed; census: "
                  "three years\nfrom one count",
                  options.exposure, list_up_to(ExposureRule::census));
}

}  // namespace marzipan::options
