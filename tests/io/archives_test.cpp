#include "io/packing.hpp"
#include "io/tables.hpp"

namespace marzipan::testing {
namespace {

constexpr const char* kTable = "year,age,rate\n2000,0,0.5\n";

TEST_CASE("a table is found in a gzip file, and among the members of a zip archive") {
  CHECK(table_surface(gzipped(kTable) + gzipped("2001,0,0.25\n")).rate == std::vector{0.5, 0.25});
  const std::string archive = zipped({{"__MACOSX/._a.csv", "\1"},
                                      {"a.csv", kTable},
                                      {"about.txt", "Our figures\n"},
                                      {"b.csv.gz", gzipped("year,age,rate\n2001,0,0.25\n")}});
  CHECK(table_surface(archive).rate == std::vector{0.5, 0.25});
  CHECK(is_noted(read_table_text(archive), "no table by age was found in \"about.txt\""));
  CHECK(table_surface(archive, {.members = {"B*"}}).rate == std::vector{0.25});
  check_bad_table(archive, {"no member \"c.csv\"", "\"a.csv\""}, {.members = {"c.csv"}});
  check_bad_table(zipped({{"a.csv", "age,rate\n0,x\n"}}), {"in.zip/a.csv, line 2"}, {}, "in.zip");
}

TEST_CASE("an HMD download is read as its folders would be") {
  const auto file = [](const char* what, int value) {
    return fmt::format("Oz, {0} (period 1x1)\n\nYear Age Female Male Total\n2000 0 {1} {1} {1}\n",
                       what, value);
  };
  const Input input =
      read_table_text(zipped({{"OZZ/STATS/Births.txt", file("Births", 1)},
                              {"OZZ/STATS/Deaths_1x1.txt", file("Deaths", 2)},
                              {"OZZ/STATS/Deaths_5x1.txt", file("Deaths", 3)},
                              {"OZZ/STATS/Exposures_1x1.txt", file("Exposure to risk", 8)}}));
  REQUIRE(input.surfaces.size() == 3);
  CHECK(input.surfaces[0].population == "OZZ");
  CHECK(input.surfaces[0].rate == std::vector{0.25});
}

TEST_CASE(
    "sheets may be years, sexes or measures, and overlapping periods stand at their middles") {
  const auto rates = [](const char* rate) { return xml_of({{"age", "mx"}, {"0", rate}}); };
  const std::string book = workbook({{"Notes", xml_of({{"About these tables"}})},
                                     {"2001-2003", rates("0.125")},
                                     {"2000-2002", rates("0.5")}});
  CHECK(table_surface(book).grid.years == Range{2001, 2002});
  CHECK(table_surface(book).rate == std::vector{0.5, 0.125});
  CHECK(table_surface(book, {.sheets = {"2001-2003"}}).grid.years == Range{2002, 2002});
  CHECK(table_surface(workbook({{"Men", rates("0.5")}})).sex == Sex::male);
  const auto matrix = [](const char* value) { return xml_of({{"", "2000"}, {"0", value}}); };
  CHECK(table_surface(workbook({{"Deaths", matrix("1.125")}, {"Exposure", matrix("9")}})).rate ==
        std::vector{0.125});
}

TEST_CASE("shared strings, skipped cells, dates and uncalculated formulas are told from numbers") {
  const Members parts{
      {"xl/sharedStrings.xml",
       "<sst><si><t>year</t></si><si><r><t>a</t></r><r><t>ge</t></r></si><si><t>rate</t></si></"
       "sst>"},
      {"xl/styles.xml", "<s><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></s>"}};
  const auto book = [&](const char* last) {
    return workbook(
        {{"S",
          fmt::format(
              "<row r='2'><c r='B2' t='s'><v>0</v></c><c t='s'><v>1</v></c><c r='E2' "
              "t='s'><v>2</v></c></row>"
              "<row r='5'><c r='B5' s='1'><v>43831</v></c><c><v>7</v></c><c r='E5'>{}</c></row>",
              last)}},
        parts);
  };
  CHECK(table_surface(book("<f>1/2</f><v>0.5</v>")).grid == Grid{{7, 7}, {2020, 2020}});
  check_bad_table(book("<f>1/2</f>"), {"[S], line 5", "NOT-CALCULATED"});
}

TEST_CASE("archives that are cut off, too deep, too large or untrue are refused") {
  const std::string archive = zipped({{"a.csv", kTable}});
  check_bad_table(archive.substr(0, archive.size() - 9), {"cannot be read", "download it again"});
  check_bad_table(gzipped(kTable).substr(0, 20), {"cut off"});
  CHECK(table_surface(zipped({{"a.zip", archive}})).rate == std::vector{0.5});
  check_bad_table(zipped({{"b.zip", zipped({{"a.zip", archive}})}}), {"nested deeper"});
  check_bad_table(zipped({{"a.csv", kTable}}, 2'000'000'000), {"over the limit of 1 GiB"});
  check_bad_table(zipped({{"a.csv", kTable}}, 5), {"cannot be read"});
  std::string corners;
  for (int row = 0; row < 20000; ++row) corners += "<row><c><v>1</v></c></row>";
  check_bad_table(workbook({{"S", corners + "<row><c r='XFD1'><v>1</v></c></row>"}}),
                  {"over the limit of 200 MiB"});
  check_bad_table(workbook({}, {{"xl/sharedStrings.xml", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}}),
                  {"document type"});
}

}  // namespace
}  // namespace marzipan::testing
