// One surface, written in random combinations of what offices do.

#include <fmt/ranges.h>

#include <array>

#include "io/packing.hpp"
#include "io/tables.hpp"
#include "support/numbers.hpp"

namespace marzipan::testing {
namespace {

enum Key { kSex, kYear, kAge, kMeasure };
using Place = std::array<int, 4>;  // along each key; one past the last is a total
constexpr Place kSizes{2, 3, 4, 2};

int number_at(const Place& place) {
  const int deaths = 1000 + 500 * place[kSex] + 100 * place[kYear] + 7 * place[kAge];
  return place[kMeasure] == 0 ? deaths : 40 * deaths + 13;
}

struct Language {
  std::array<const char*, 4> names;
  std::array<const char*, 2> sexes;
  std::array<const char*, 2> measures;
  const char* years_old;
  const char* and_over;
  const char* total;
};

constexpr std::array<Language, 4> kLanguages{{{{"Sex", "Year", "Age", "Element"},
                                               {"Females", "Males"},
                                               {"Deaths", "Exposure"},
                                               "",
                                               "+",
                                               "Total"},
                                              {{"gender", "TIME", "Age group", "Indicator"},
                                               {"Women", "Men"},
                                               {"Number of deaths", "Person-years"},
                                               " years",
                                               " years and over",
                                               "Total"},
                                              {{"Geschlecht", "Jahr", "Alter", "Merkmal"},
                                               {"weiblich", "m\u00e4nnlich"},
                                               {"Gestorbene", "Durchschnittsbev\u00f6lkerung"},
                                               " Jahre",
                                               " Jahre und mehr",
                                               "Insgesamt"},
                                              {{"Sexe", "Ann\u00e9e", "\u00c2ge", "Indicateur"},
                                               {"Femmes", "Hommes"},
                                               {"D\u00e9c\u00e8s", "Population moyenne"},
                                               " ans",
                                               " ans ou plus",
                                               "Ensemble"}}};

class Writer {
 public:
  explicit Writer(std::uint64_t seed) : random_(seed), language_(kLanguages.at(random_.below(4))) {
    std::vector keys{kSex, kYear, kAge, kMeasure};
    for (int k = 3; k > 0; --k) std::swap(keys[k], keys[random_.below(k + 1)]);
    const int across = random_.below(4);
    across_.assign(keys.begin(), keys.begin() + across);
    down_.assign(keys.begin() + across, keys.end());
    for (const Key key : {kYear, kAge}) sizes_[key] += chance(3) ? 1 : 0;
  }

  std::string bytes() {
    Sheet sheet;
    if (chance(2)) sheet.push_back({"Table 7: mortality in Aland"});
    if (chance(2)) sheet.emplace_back();
    add_table(sheet);
    if (chance(2)) sheet.insert(sheet.end(), {{}, {"Source: the office"}, {"p: provisional"}});
    if (chance(4)) return workbook({{"Sheet1", xml_of(sheet)}});
    const char* separator = std::array{",", ";", "\t"}.at(random_.below(3));
    for (const auto& row : sheet) text += fmt::format("{}\r\n", fmt::join(row, separator));
    return chance(4) ? gzipped(text) : chance(3) ? zipped({{"table.csv", text}}) : text;
  }

  std::string text;

 private:
  bool chance(int one_in) { return random_.below(one_in) == 0; }

  std::string label(Key key, int index) const {
    if (index == kSizes[key]) return language_.total;
    if (key == kSex) return language_.sexes.at(index);
    if (key == kMeasure) return language_.measures.at(index);
    if (key == kYear) return std::to_string(2019 + index);
    return std::to_string(82 + index) + (index == 3 ? language_.and_over : language_.years_old);
  }

  std::vector<Place> places(const std::vector<Key>& keys) const {
    std::vector<Place> all(1);
    for (const Key key : keys) {
      std::vector<Place> longer;
      for (Place place : all) {
        for (place[key] = 0; place[key] < sizes_[key]; ++place[key]) longer.push_back(place);
      }
      all = longer;
    }
    return all;
  }

  // A merged label stands only where all the keys after it start again.
  std::string shown(const std::vector<Key>& keys, std::size_t k, const Place& place,
                    bool merges) const {
    const bool is_first =
        std::all_of(keys.begin() + k + 1, keys.end(), [&](Key key) { return place[key] == 0; });
    return merges && !is_first ? "" : label(keys[k], place[keys[k]]);
  }

  void add_table(Sheet& sheet) {
    const bool has_region = chance(2);
    const bool merges_across = chance(2);
    const bool merges_down = !across_.empty() && down_.back() != kMeasure && chance(3);
    const bool has_flags = chance(2);
    const std::size_t height = std::max<std::size_t>(across_.size(), 1);
    const std::size_t names_row = chance(2) ? 0 : height - 1;
    for (std::size_t k = 0; k < height; ++k) {
      auto& row = sheet.emplace_back();
      if (has_region) row.emplace_back(k == names_row ? "Region" : "");
      for (const Key key : down_) row.emplace_back(k == names_row ? language_.names.at(key) : "");
      for (const Place& place : places(across_))
        row.push_back(across_.empty() ? "VALUE" : shown(across_, k, place, merges_across));
    }
    for (const Place& start : places(down_)) {
      auto& row = sheet.emplace_back();
      if (has_region) row.emplace_back("Aland");
      for (std::size_t k = 0; k < down_.size(); ++k)
        row.push_back(shown(down_, k, start, merges_down));
      for (Place place : places(across_)) {
        for (const Key key : down_) place[key] = start[key];
        row.push_back(std::to_string(number_at(place)) + (has_flags && chance(5) ? " p" : ""));
      }
    }
  }

  Random random_;
  Language language_;
  Place sizes_ = kSizes;
  std::vector<Key> across_;
  std::vector<Key> down_;
};

bool is_the_surface(const Surface& surface, int sex) {
  if (surface.grid != Grid{{82, 85}, {2019, 2021}} || !surface.last_age_is_open ||
      surface.sex != static_cast<Sex>(sex))
    return false;
  for (std::size_t cell = 0; cell < surface.grid.size(); ++cell) {
    const int year = surface.grid.year(cell) - 2019;
    const int age = surface.grid.age(cell) - 82;
    if (surface.deaths[cell] != number_at({sex, year, age, 0}) ||
        surface.exposure[cell] != number_at({sex, year, age, 1}))
      return false;
  }
  return true;
}

TEST_CASE("any layout gives the same numbers or a refusal, and few are refused") {
  constexpr int kTrials = 2000;
  int refused = 0;
  for (int seed = 0; seed < kTrials; ++seed) {
    Writer writer(seed);
    const std::string bytes = writer.bytes();
    INFO("seed ", seed, "\n", writer.text);
    try {
      const std::vector<Surface> surfaces = read_table_text(bytes).surfaces;
      CHECK((surfaces.size() == 2 && is_the_surface(surfaces[0], 0) &&
             is_the_surface(surfaces[1], 1)));
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused < kTrials / 20);
}

}  // namespace
}  // namespace marzipan::testing
