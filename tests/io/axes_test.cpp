#include "io/text/axes.hpp"

#include "io/hmd_samples.hpp"

namespace marzipan::testing {
namespace {

struct Table : TempDir {
  std::filesystem::path rows(const std::string& text) const {
    return write("in.csv", "year,age,rate\n" + text);
  }
  Surface with_ages(std::initializer_list<std::string_view> ages) const {
    std::string text;
    for (const std::string_view age : ages) text += fmt::format("2000,{},0.5\n", age);
    return read({rows(text)}).surfaces.at(0);
  }
};

TEST_CASE("ages and years are read in their usual spellings") {
  const auto check = [](const char* text, int lower, int width, bool is_open) {
    CAPTURE(text);
    const io::Age age = io::try_age(text).value_or(io::Age{.lower = -1});
    CHECK((age.lower == lower && age.width == width && age.is_open == is_open));
  };
  for (const char* text : {"5", "5.0", "X5", "5 years", "Age 5"}) check(text, 5, 1, false);
  for (const char* text : {"< 1 year", "Under 1"}) check(text, 0, 1, false);
  for (const char* text : {"1-4", "1\u20134", "1 to 4 years"}) check(text, 1, 4, false);
  for (const char* text : {"85+", "85+ years", "85 and over", "85 years and over", "X85."}) {
    check(text, 85, 1, true);
  }
  for (const char* text : {"", "-1", "1.5", "1.000", "4-1", "4-Jan", "5 months", "10000", "<0"}) {
    CHECK_MESSAGE(!io::try_age(text), text);
  }
  for (const char* text : {"1950", "X1950", "1950.0"})
    CHECK(io::try_year(text) == Range{1950, 1950});
  CHECK(io::try_year("1990\u20131994") == Range{1990, 1994});
  for (const char* text : {"1990-94", "1925-", "2000000000", "99999999999999999999"}) {
    CHECK_MESSAGE(!io::try_year(text), text);
  }
}

TEST_CASE_FIXTURE(Table, "ages given as lower bounds are groups") {
  using Groups = std::vector<Range>;
  CHECK(with_ages({"0", "1", "5", "10+"}).age_groups == Groups{{0, 0}, {1, 4}, {5, 9}, {10, 10}});
  CHECK(with_ages({"50", "55", "60"}).age_groups == Groups{{50, 54}, {55, 59}, {60, 64}});
  CHECK(with_ages({"75", "80", "85"}).last_age_is_open);
  CHECK(with_ages({"0-4", "10-14"}).age_groups == Groups{{0, 4}, {5, 9}, {10, 14}});
  CHECK(with_ages({"0", "1", "2", "4", "5", "6"}).age_groups.empty());
}

TEST_CASE_FIXTURE(Table, "groups that overlap are refused") {
  check_unreadable({rows("2000,1-4,0\n2000,3,0\n")}, {"line 3", "3 overlaps age 1-4 on line 2"});
  check_unreadable({rows("2000,1-4,0\n2001,1,0\n")}, {"line 3", "overlaps"});
}

TEST_CASE_FIXTURE(Table, "a stray label does not make a grid") {
  check_unreadable({rows("1950,0,0\n19500,0,0\n1951,0,0\n")}, {"line 3", "year 19500"});
  check_unreadable({rows("1950,0,0\n195,0,0\n1951,0,0\n")}, {"line 3", "year 195 "});
  check_unreadable({rows("1950,0,0\n1950,1,0\n1950,999,0\n")}, {"line 4", "age 999"});
  check_unreadable({rows("0-99999,0-9999,0\n")}, {"line 2", "the limit is 20000000"});
}

TEST_CASE_FIXTURE(Table, "many tiny populations do not make many large grids") {
  std::string text = "population,year,age,rate\n";
  for (int i = 0; i < 1000; ++i) text += fmt::format("P{0},1900,1,0\nP{0},2090,191,0\n", i);
  check_unreadable({write("in.csv", text)}, {"line 3", "only 2 are given"});
}

TEST_CASE_FIXTURE(Table, "a fine grid is read") {
  std::string text;
  for (int cell = 0; cell < 1000 * 300; ++cell) {
    text += fmt::format("{},{},0.5\n", cell / 1000, cell % 1000);
  }
  CHECK(read({rows(text)}).surfaces.at(0).grid == Grid{{0, 999}, {0, 299}});
}

}  // namespace
}  // namespace marzipan::testing
