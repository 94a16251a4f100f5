#include "io/tables/heading.hpp"

#include <vector>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

std::vector<Measure> measures_in(std::string_view text) {
  std::vector<Measure> measures;
  if (has_word(text, {"rate", "rates", "mx", "cmx"})) measures.push_back(Measure::rate);
  if (has_word(text, {"exposure", "exposures"})) measures.push_back(Measure::exposure);
  if (has_word(text, {"deaths"})) measures.push_back(Measure::deaths);
  return measures;
}

// As in "Deaths per 1,000" or "Exposure in thousands".
bool is_qualified(std::string_view text) {
  return has_word(text, {"per", "thousand", "thousands", "millions", "probability", "probabilities",
                         "qx", "ratio", "improvement", "percent"});
}

}  // namespace

Measure Heading::measure() const {
  if (holds) return *holds;
  std::vector<Measure> named = measures_in(title);
  const std::string name = file->path.stem().string();
  if (named.empty()) named = measures_in(name);
  if (named.size() == 1 && !is_qualified(title) && !is_qualified(name)) return named.front();
  file->fail(
      "neither its title nor its name says plainly what it holds; give [[holds]] deaths, exposure, "
      "rate or value");
}

Sex Heading::sex() const {
  for (const std::string& text : {title, file->path.stem().string()}) {
    const bool is_female = has_word(text, {"female", "females", "women"});
    const bool is_male = has_word(text, {"male", "males", "men"});
    if (is_female != is_male) return is_female ? Sex::female : Sex::male;
    if (is_female) break;
  }
  return Sex::unstated;
}

// A mere mention of cohorts proves nothing: a file may be named for its cohort effects.
Timing Heading::timing() const {
  const bool says_cohort = has_word(title, {"year of birth", "birth year", "by cohort",
                                            "birth cohort", "cohort death rates", "cohort rates"});
  const bool is_cohort = says_cohort || has_word(file->path.stem().string(), {"cmx", "cexposures"});
  return is_cohort ? Timing::cohort : Timing::unstated;
}

}  // namespace marzipan::io
