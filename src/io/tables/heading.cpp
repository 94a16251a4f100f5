#include "io/tables/heading.hpp"

#include <vector>

#include "io/text/text.hpp"
#include "io/text/words.hpp"

namespace marzipan::io {
namespace {

std::vector<Measure> measures_in(std::string_view text) {
  std::vector<Measure> measures;
  if (mentions(Meaning::rate, text) || has_word(text, {"mx"})) measures.push_back(Measure::rate);
  if (mentions(Meaning::exposure, text)) measures.push_back(Measure::exposure);
  if (mentions(Meaning::probability, text) || has_word(text, {"qx"}))
    measures.push_back(Measure::qx);
  if (mentions(Meaning::survivors, text)) measures.push_back(Measure::lx);

  // One death is that of "death rates" or "age at death".
  if (has_word(text, {"deaths"}) || (mentions(Meaning::deaths, text) && !has_word(text, {"death"})))
    measures.push_back(Measure::deaths);
  if (!measures.empty() || !mentions(Meaning::population_count, text)) return measures;
  if (mentions(Meaning::january_1, text)) measures.push_back(Measure::population_jan1);
  if (mentions(Meaning::december_31, text)) measures.push_back(Measure::population_dec31);
  if (mentions(Meaning::mid_year, text)) measures.push_back(Measure::exposure);
  return measures;
}

std::optional<Sex> sex_in(std::string_view text) {
  const bool is_female = mentions(Meaning::female, text);
  const bool is_male = mentions(Meaning::male, text) && !has_word(text, {"isle of man"});
  if (!is_female && !is_male) return std::nullopt;
  return is_female == is_male ? Sex::unstated : is_female ? Sex::female : Sex::male;
}

}  // namespace

Measure Heading::measure() const {
  if (holds) return *holds;
  std::vector<Measure> named = measures_in(title);
  const std::string name = file->path.stem().string();
  const bool title_is_of_people = mentions(Meaning::population_count, title);
  if (named.empty()) named = measures_in(name);

  // As in "Deaths per 1,000" or "Exposure in thousands".
  const bool is_scaled = mentions(Meaning::scaled, title) || mentions(Meaning::scaled, name);
  if (named.size() == 1 && (!is_scaled || named.front() == Measure::qx)) return named.front();
  if (named.empty() && (title_is_of_people || mentions(Meaning::population_count, name))) {
    file->fail(
        "it seems to hold populations, but does not say on which day they were counted; give "
        "[[holds]] population-jan1 or population-dec31, or exposure for those of mid-year; with "
        "several files, give a word for each, as in deaths,population-jan1");
  }
  file->fail(
      "neither its title nor its name says plainly what it holds; give [[holds]] deaths, exposure, "
      "rate, qx, lx, population-jan1, population-dec31 or value");
}

Sex Heading::sex_in_title() const { return sex_in(title).value_or(Sex::unstated); }

Sex Heading::sex() const {
  return sex_in(title).value_or(sex_in(file->path.stem().string()).value_or(Sex::unstated));
}

// A mere mention of cohorts proves nothing: a file may be named for its cohort effects.
Timing Heading::timing() const {
  const bool says_cohort = has_word(title, {"year of birth", "birth year", "by cohort",
                                            "birth cohort", "cohort death rates", "cohort rates"});
  const bool is_cohort = says_cohort || has_word(file->path.stem().string(), {"cmx", "cexposures"});
  return is_cohort ? Timing::cohort : Timing::unstated;
}

}  // namespace marzipan::io
