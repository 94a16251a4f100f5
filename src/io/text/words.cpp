#include "io/text/words.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

// Folded, in the order: English, German, French, Spanish, Italian, Dutch, the Nordic languages,
// Portuguese, Polish, Czech. No word may mean one sex in one language and the other in another,
// which rules out the H and M of Spanish tables.
constexpr std::array<std::pair<Meaning, std::string_view>, 32> kWords{{
    {Meaning::female,
     "female, females, women, woman, f, girls, weiblich, frauen, w, femme, femmes, feminin, mujer, "
     "mujeres, femmine, donne, vrouwen, kvinnor, kvinder, kvinner, k, naiset, konur, mulheres, "
     "feminino, kobiety, zeny"},
    {Meaning::male,
     "male, males, men, man, m, boys, mannlich, manner, maennlich, maenner, homme, hommes, "
     "masculin, hombre, hombres, varones, maschi, uomini, mannen, maend, menn, miehet, karlar, "
     "homens, masculino, mezczyzni, muzi"},
    {Meaning::both_sexes,
     "both, both sexes, persons, all persons, people, t, b, beide geschlechter, ambos sexos, "
     "totaal mannen en vrouwen, bada konen, begge kjonn, sexes reunis"},
    {Meaning::total,
     "total, totals, all, sum, grand total, subtotal, tot, all ages, total all ages, all years, "
     "all causes, insgesamt, zusammen, gesamt, summe, ensemble, tous ages, todas las edades, "
     "totale, totaal, totaal leeftijd, totalt, totalt alder, samtliga, i alt, alder i alt, "
     "yhteensa, alls, samtals, ogolem, razem, celkem"},
    {Meaning::unknown,
     "unknown, unk, ns, not stated, not specified, unspecified, age not stated, age unknown, "
     "unbekannt, alter unbekannt, ohne angabe, inconnu, non declare, desconocido, no consta, non "
     "indicato, onbekend, okand, uoplyst, tuntematon, ignorado"},
    {Meaning::provisional,
     "provisional, preliminary, revised, estimate, estimated, vorlaufig, provisoire, provisorio, "
     "provvisorio, voorlopig, preliminar, forelobig, ennakko"},
    {Meaning::age_filler,
     "age, ages, aged, at, death, years, year, yrs, yr, y, old, of, and, or, &, from, jahr, jahre, "
     "jahren, jahrige, alter, und, oder, von, an, ans, de, et, ou, ano, anos, o, anno, anni, e, "
     "da, di, jaar, en, ar, ara, ars, och, og, eller, vuotta, vuotiaat, ja, lat, lata, rok, roky, "
     "let, i"},
    {Meaning::under,
     "<, under, less than, below, lt, unter, moins, menos, menor, menores, meno, jonger dan, alle"},
    {Meaning::at_least, "> =, \u2265, ge, ab"},
    {Meaning::through, "-, to, t, bis, a, al, t/m, tot met, till, til"},
    {Meaning::short_of, "under, to under, - <, to <, to less than, bis unter, - unter, tot"},
    {Meaning::and_over,
     "+, -, plus, over, older, above, more, upwards, max, mehr, mas, piu, oltre, ouder, meer, "
     "aldre, derover, eldre, eldri, yli, mais, wiecej, vice"},
    {Meaning::infant,
     "infant, infants, on 1st year, under one, under one year, less than one year, moins d'un an, "
     "menos de un ano, sauglinge, a 1 ari"},
    {Meaning::open_class, "open-ended age class, y_open, open-ended, open age group"},
    {Meaning::population_name,
     "population, popname, country, country code, country name, cntry, region, state, location, "
     "geo, ref_area, geopolitical entity (reporting)"},
    {Meaning::sex,
     "sex, gender, geschlecht, sexe, sexo, sesso, geslacht, kon, kjonn, sukupuoli, kyn, plec, "
     "pohlavi"},
    {Meaning::year,
     "year code, year, years, yr, calendar year, period, time, time period, ref_date, reference "
     "period, year of death, jahr, annee, ano, anno, jaar, perioden, periodo, periode, ar, tid, "
     "vuosi, rok"},
    {Meaning::cohort,
     "cohort, birth year, year of birth, birth cohort, geburtsjahr, annee de naissance, "
     "geboortejaar, fodelsear"},
    {Meaning::age,
     "age, ages, age (years), single-year ages, age group, five-year age groups, ten-year age "
     "groups, x, age (x), exact age, age in years, age at death, age at time of death, age class, "
     "alter, altersjahre, altersgruppe, altersgruppen, vollendetes alter, age revolu, edad, eta, "
     "leeftijd, alder, ika, aldur, idade, wiek, vek"},
    {Meaning::measure_name,
     "measure, element, indicator, indic_de, demographic indicator, statistic, variable, series, "
     "observations, contents, tabellinnehall, merkmal, indicateur, funciones"},
    {Meaning::unit, "unit, units, uom, unit of measure, unit multiplier, scalar_factor"},
    {Meaning::value,
     "value, values, obs_value, observation value, wert, valeur, valor, valore, waarde, indhold"},
    {Meaning::deaths,
     "deaths, death, death count, number of deaths, dx, dxt, gestorbene, sterbefalle, todesfalle, "
     "deces, defunciones, decessi, morti, overledenen, doda, dode, kuolleet, danir, obitos, zgony, "
     "zemreli"},
    {Meaning::exposure,
     "exposure, exposures, person-years, exposure to risk, ex, ext, exposed to risk, mid-year "
     "population, mean population, average population, medelfolkmangd, durchschnittsbevolkerung, "
     "population moyenne, gemiddelde bevolking"},
    {Meaning::rate,
     "rate, rates, mx, nmx, mxt, death rate, mortality rate, death rates, cmx, central death rate, "
     "sterberate, sterbeziffer, taux de mortalite, tasa de mortalidad"},
    {Meaning::probability,
     "qx, nqx, probability of death, probability of dying, death probability, probdeath, "
     "sterbewahrscheinlichkeit, quotient de mortalite, probabilita di morte, sterftekans, "
     "dodsrisk"},
    {Meaning::survivors,
     "survivors, number of survivors, uberlebende, survivants, supervivientes, sopravviventi, "
     "kvarlevande"},
    {Meaning::population_count,
     "population, population size, bevolkerung, bevoelkerung, poblacion, popolazione, bevolking, "
     "folkmangd, folketal, befolkning, vaesto, mannfjoldi, populacao, ludnosc"},
    {Meaning::january_1,
     "1 january, 1st january, january 1, 1 januar, 1er janvier, 1 de enero, 1 gennaio, 1 januari"},
    {Meaning::december_31,
     "31 december, 31st december, december 31, 31 dezember, 31 decembre, 31 de diciembre, 31 "
     "dicembre, year-end"},
    {Meaning::mid_year, "mid-year, 30 june, 1 july, july 1, june 30"},
    {Meaning::scaled,
     "per, thousand, thousands, ths, millions, percent, percentage, ratio, improvement, "
     "probability, probabilities, tausend, milliers, miles, migliaia, tusental"},
}};

// The letters U+00C0 to U+017F without their accents; a space for those that are left alone.
constexpr std::string_view kPlainLetters =
    "aaaaaa ceeeeiiiidnooooo ouuuuy  aaaaaa ceeeeiiiidnooooo ouuuuy y"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiii  jjkkklllllll"
    "lllnnnnnnnnnoooooo  rrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
static_assert(kPlainLetters.size() == 0x180 - 0xC0);

bool is_word_byte(char c) { return is_digit(c) || ('a' <= c && c <= 'z') || (c & 0x80) != 0; }

// Its words, with one space before and after each.
std::string spaced(std::string_view text) {
  std::string words = " ";
  for (const char c : folded(text) + ' ') {
    if (is_word_byte(c) || words.back() != ' ') words += is_word_byte(c) ? c : ' ';
  }
  return words;
}

struct Vocabulary {
  std::map<std::string, int> ranks;  // by bare name
  std::vector<std::string> phrases;  // spaced
};

// A sign such as "-" would have no bare name.
std::string key_of(std::string_view text) {
  const std::string bare = bare_name(text);
  const bool is_signs = std::ranges::none_of(bare, is_word_byte);
  return is_signs ? folded(trim_spaces(text)) : bare;
}

const Vocabulary& vocabulary(Meaning meaning) {
  static const auto kAll = [] {
    std::array<Vocabulary, kWords.size()> all;
    for (auto [its_meaning, rest] : kWords) {
      auto& [ranks, phrases] = all.at(static_cast<std::size_t>(its_meaning));
      while (!rest.empty()) {
        const std::string_view word = rest.substr(0, rest.find(','));
        rest.remove_prefix(std::min(word.size() + 2, rest.size()));
        ranks.emplace(key_of(word), static_cast<int>(ranks.size()));
        if (word.size() > 2) phrases.push_back(spaced(word));
      }
    }
    return all;
  }();
  return kAll.at(static_cast<std::size_t>(meaning));
}

}  // namespace

std::string folded(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kOthers{{{"\u00c6", "ae"},
                                                                                  {"\u00e6", "ae"},
                                                                                  {"\u00df", "ss"},
                                                                                  {"\u2013", "-"},
                                                                                  {"\u2014", "-"},
                                                                                  {"\u2019", "'"},
                                                                                  {"\n", " "}}};
  std::string plain;
  while (!text.empty()) {
    const auto byte = [&](std::size_t k) { return static_cast<unsigned char>(text[k]); };
    if (byte(0) >= ' ' && byte(0) < 0x80) {
      plain += text.front();
      text.remove_prefix(1);
      continue;
    }
    const std::size_t letter = text.size() > 1 && byte(0) >= 0xC3 && byte(0) <= 0xC5
                                   ? (byte(0) - 0xC3) * 64 + byte(1) % 64
                                   : kPlainLetters.find(' ');
    const auto* const other = std::ranges::find_if(
        kOthers, [&](const auto& pair) { return text.starts_with(pair.first); });
    if (kPlainLetters[letter] != ' ') {
      plain += kPlainLetters[letter];
      text.remove_prefix(2);
    } else if (other != kOthers.end()) {
      plain += other->second;
      text.remove_prefix(other->first.size());
    } else {
      plain += leading_space(text) > 0 ? ' ' : text.front();
      text.remove_prefix(std::max<std::size_t>(leading_space(text), 1));
    }
  }
  return lower_case(plain);
}

std::string bare_name(std::string_view name) {
  std::string bare = folded(name);
  std::erase_if(bare,
                [](char c) { return std::string_view(" _-.,()").find(c) != std::string::npos; });
  return bare;
}

std::optional<int> rank_as(Meaning meaning, std::string_view text) {
  constexpr std::size_t kLongestWord = 80;
  if (text.empty() || text.size() > kLongestWord) return std::nullopt;
  const auto& ranks = vocabulary(meaning).ranks;
  const auto found = ranks.find(key_of(text));
  return found == ranks.end() ? std::nullopt : std::optional(found->second);
}

bool mentions(Meaning meaning, std::string_view text) {
  const std::string words = spaced(text);
  return std::ranges::any_of(vocabulary(meaning).phrases, [&](const std::string& phrase) {
    return words.find(phrase) != std::string::npos;
  });
}

std::optional<Sex> try_sex(std::string_view text) {
  if (means(Meaning::female, text)) return Sex::female;
  if (means(Meaning::male, text)) return Sex::male;
  if (means(Meaning::both_sexes, text) || means(Meaning::total, text)) return Sex::total;
  return std::nullopt;
}

}  // namespace marzipan::io
