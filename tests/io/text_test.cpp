#include <fmt/ranges.h>

#include <random>

#include "io/tables.hpp"
#include "io/text/text_file.hpp"

namespace marzipan::testing {
namespace {

using namespace std::string_view_literals;

// `text` is Latin-1, whose bytes are also its code points.
std::string widen(std::string_view text, int width, bool is_big_endian, bool has_mark) {
  std::string bytes;
  const auto put = [&](unsigned code) {
    for (int i = 0; i < width; ++i) {
      bytes += static_cast<char>(code >> 8 * (is_big_endian ? width - 1 - i : i));
    }
  };
  if (has_mark) put(0xfeff);
  for (const char c : text) put(static_cast<unsigned char>(c));
  return bytes;
}

std::vector<double> values_of(std::string_view first, std::string_view second,
                              const ReadOptions& options = {}) {
  return table_surface(fmt::format("age;value\n0;{}\n1;{}\n", first, second), options).value;
}

TEST_CASE("every encoding gives the same name, and only a guess is noted") {
  constexpr std::string_view kText = "country,age,rate\n\xc5land,0,0.5\n";
  for (const int width : {2, 4}) {
    for (const int form : {0, 1, 2, 3}) {
      const Input input = read_table_text(widen(kText, width, form % 2 == 1, form > 1));
      CHECK(input.surfaces.at(0).population == "\u00c5land");
      CHECK_FALSE(is_noted(input, "--encoding"));
    }
  }
  CHECK(table_surface(kText).population == "\u00c5land");
  CHECK(is_noted(read_table_text(kText), "--encoding"));
  CHECK_FALSE(is_noted(read_table_text("D\xe9j\xe0\nage,rate\n0,0.5\n"), "--encoding"));
  CHECK(table_surface(kText, {.encoding = "CP1250"}).population == "\u0139land");
  check_bad_table(kText, {"line 2", "not UTF-8"}, {.encoding = "UTF-8"});
  check_bad_table(kText, {"\"Klingon\" is not known"}, {.encoding = "Klingon"});
}

TEST_CASE("the whole file settles the decimal mark") {
  CHECK(values_of("1.234", "0,5") == std::vector{1234.0, 0.5});
  CHECK(values_of("1.234", "0.5") == std::vector{1.234, 0.5});
  CHECK(values_of("1,234", "1,234,567") == std::vector{1234.0, 1234567.0});
  CHECK(values_of("1,234", "1\u202f234,5") == std::vector{1.234, 1234.5});
  CHECK(values_of("1'234.5", "\u22122.5E\u22121") == std::vector{1234.5, -0.25});
  CHECK(values_of("-1,234", "+1,234e1") == std::vector{-1.234, 12.34});
  CHECK(values_of("1.234", "987", {.decimal_mark = ','}) == std::vector{1234.0, 987.0});
  CHECK(values_of("1.234", "987", {.decimal_mark = '.'}) == std::vector{1.234, 987.0});
  CHECK(table_surface("age,value\n0,1.234\n").value == std::vector{1.234});
  check_bad_table("age;value\n0;1.234\n1;987\n", {"line 2", "\"1.234\"", "--decimal"});
  check_bad_table("age,value\n0,1.234\n1,987\n", {"--decimal"});
  check_bad_table("age,value\n0,\"1,234\"\n", {"--decimal"});
  check_bad_table("age;value\n0;1.5\n1;2,5\n", {"\"1.5\" on line 2", "\"2,5\" on line 3"});
  check_bad_table("age;value\n0;1.5\n", {"decimal comma"}, {.decimal_mark = ','});
  check_bad_table("age;value\n0;1,23,4\n", {"not a finite number"});
}

TEST_CASE("missing values have many spellings, but a dash is not one") {
  for (const char* word :
       {"", ".", "NA", "nan", "N/A", "#N/A", "Not Applicable", "Suppressed", ":", ".."}) {
    CHECK(same(values_of(word, "2"), {kMissing, 2}));
  }
  check_bad_table("age,value\n0,-\n", {"line 2", "\"-\""});
}

TEST_CASE("a no-break space in a title or a header is a space") {
  const char* text = "Oz, Death\u00a0rates (period 1x1)\nYear Age Male\n2000 0 0.5\n";
  CHECK(table_surface(text).population == "Oz");
  CHECK(table_surface("age\u00a0,death\u00a0rate\n0,0.5\n").rate == std::vector{0.5});
}

TEST_CASE("Excel's line names the separator") {
  CHECK(table_surface("sep=^\r\nage^rate\r\n0^0,5\r\n").rate == std::vector{0.5});
  check_bad_table("sep=;\nage;rate\n0;x\n", {"line 3"});
}

TEST_CASE("notes may follow a table, but not interrupt it") {
  CHECK(is_noted(read_table_text("age,rate\n0,0.5\n\nSource: our own, 2020\n"), "line 4"));
  CHECK(table_surface("age,rate\n0,0.5\n# checked\n1,0.25\n").rate.size() == 2);
  check_bad_table("age,rate\n0,0.5\nMales\n1,0.25\n", {"line 3", "\"Males\"", "line 4"});
}

TEST_CASE("a file that is cut anywhere in its last row is refused") {
  const std::string above = "country,age,rate\nOz,0,0.250\nOz,1,0.125\nOz,2,0.500\n";
  const std::string last = "Oz,3,0.375";
  for (std::size_t size = 1; size < last.size(); ++size) {
    check_bad_table(above + last.substr(0, size), {"line 5", "cut off"});
  }
  CHECK_FALSE(is_noted(read_table_text(above + last), "cut off"));
  CHECK(is_noted(read_table_text("age,value\n0,10\n1,11\n2,12\n3,1"), "cut off"));
}

TEST_CASE("other kinds of file are named") {
  check_bad_table("\n<!DOCTYPE html>\n<html><body>Log in", {"login page"});
  check_bad_table("PK\x03\x04....Deaths_1x1.txt", {"zip", "unpack"});
  check_bad_table("PK\x03\x04....[Content_Types].xml", {"workbook", "download it again"});
  check_bad_table("\xd0\xcf\x11\xe0\xa1\xb1", {"workbook"});
  check_bad_table("\x1f\x8b\x08", {"gzip", "cut off"});
  check_bad_table("\x1f\x8b\x08", {"write.csv"}, {}, "in.rds");
  check_bad_table("%PDF-1.7", {"PDF"});
  check_bad_table("some\0bytes here"sv, {"not plain text"});
  check_bad_table("\xef\xbb\xbf \r\n", {"empty"});
  check_bad_table(",,\n,,\n", {"empty"});
}

TEST_CASE("files and lines have limits") {
  const TempDir folder;
  std::filesystem::resize_file(folder.write("large.csv", ""), io::kLargestFile + 1);
  check_unreadable({folder / "large.csv"}, {"limit of 1 GiB"});
  check_bad_table("age,rate\n" + std::string(io::kLongestLine + 1, ','), {"line 2", "1 MiB"});
}

// One way of saving a table, drawn at random.
class Dialect {
 public:
  explicit Dialect(unsigned seed) : random_(seed) {}

  std::string number(int hundredths) const {
    const int whole = hundredths / 100;
    const std::string digits =
        whole < 1000 ? std::to_string(whole)
                     : fmt::format("{}{}{:03}", whole / 1000, thousands_, whole % 1000);
    return fmt::format("{}{}{:02}", digits, mark_, hundredths % 100);
  }

  std::string row(std::vector<std::string> fields) {
    for (std::string& field : fields) {
      if (quotes_all_ || field.find(separator_) != std::string::npos)
        field.insert(0, 1, '"').push_back('"');
    }
    const std::string gap = separator_ + padding_;
    return fmt::format("{0}{1}{0}{2}{3}", has_margins_ ? separator_ : "", fmt::join(fields, gap),
                       line_end_, random_() % 8 == 0 ? line_end_ : "");
  }

  std::string file(std::string table) {
    if (random_() % 2 == 0) table = "Deaths by age and year; Oz, 2020" + line_end_ + table;
    if (random_() % 2 == 0) table += "Source: Office of Oz, 2021" + line_end_;
    if (random_() % 2 == 0) return table;
    const unsigned form = random_();
    return widen(table, form % 2 == 0 ? 2 : 4, (form & 2) != 0, (form & 4) != 0);
  }

 private:
  std::string pick(const std::vector<std::string>& choices) {
    return choices[random_() % choices.size()];
  }

  std::mt19937 random_;
  std::string separator_ = pick({",", ";", "\t", "|", " "});
  std::string mark_ = pick({".", ","});
  std::string thousands_ = pick({"", " ", "\xa0", "'", mark_ == "." ? "," : "."});
  std::string padding_ = pick({"", "", "  "});
  std::string line_end_ = pick({"\n", "\r\n", "\r"});
  bool quotes_all_ = random_() % 3 == 0;
  bool has_margins_ = random_() % 3 == 0;
};

TEST_CASE("a table reads back the same in any dialect, tidy or as a matrix") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    std::mt19937 random(seed);
    Dialect dialect(seed);
    std::string tidy = dialect.row({"Year", "AGE", "value"});
    std::string matrix = dialect.row({"Age", "2000", "2001", "2002"});
    std::vector<double> values;
    for (const char* age : {"7", "8", "9+"}) {
      std::vector<std::string> across{age};
      for (const char* year : {"2000", "2001", "2002"}) {
        const int hundredths = static_cast<int>(random() % 300'000);
        const bool is_known = random() % 6 != 0;
        values.push_back(is_known ? hundredths / 100.0 : kMissing);
        across.push_back(is_known ? dialect.number(hundredths) : "NA");
        tidy += dialect.row({year, age, across.back()});
      }
      matrix += dialect.row(across);
    }
    for (const std::string& table : {tidy, matrix}) {
      CAPTURE(seed);
      CAPTURE(table);
      const Surface surface = table_surface(dialect.file(table), {.holds = {Measure::value}});
      CHECK(surface.grid == Grid{{7, 9}, {2000, 2002}});
      CHECK(surface.last_age_is_open);
      CHECK(same(surface.value, values));
    }
  }
}

}  // namespace
}  // namespace marzipan::testing
