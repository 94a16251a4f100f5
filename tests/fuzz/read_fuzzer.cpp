#include "fuzz/read_fuzzer.hpp"

#include <algorithm>
#include <bitset>
#include <cstdlib>

#include "core/surface.hpp"
#include "io/input.hpp"
#include "io/packing.hpp"
#include "marzipan/error.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

// A first line of "!" and two bytes chooses the options, so any ordinary file is a seed as it is.
ReadOptions take_options(std::string_view& text) {
  ReadOptions options;
  if (text.size() < 4 || text[0] != '!') return options;
  const std::bitset<8> a(static_cast<unsigned char>(text[1]));
  const std::bitset<8> b(static_cast<unsigned char>(text[2]));
  text.remove_prefix(4);
  if (a[2]) options.holds = {static_cast<Measure>(a.to_ulong() % 4)};
  if (a[3]) options.decimal_mark = a[4] ? ',' : '.';
  if (a[5]) options.ages_in_rows = a[4];
  if (a[7]) options.encoding = a[4] ? "UTF-16LE" : "CP1250";
  options.log_rates = b[0];
  options.by_cohort = b[1];
  if (b[2]) options.rates_per = 1000;
  if (b[3]) options.columns = {{"age", "Alter"}, {"female", "2"}};
  if (b[4]) options.sexes = {Sex::female};
  if (b[5]) options.population = "Oz";
  if (a[6] && a[2]) options.holds = {static_cast<Measure>(4 + a.to_ulong() % 4)};
  if (a[6] && b[6]) options.sum = {"cause"};
  options.age_at_year_end = a[6] && a[0];
  options.needs_rates = !a[1];
  if (b[7]) options.ages = Range{0, 1};
  return options;
}

bool is_sound(const Surface& surface) {
  try {
    check_arrays(surface);
  } catch (const InputError&) {
    return false;
  }
  return true;
}

void read_as_file(std::string_view text) {
  static const TempDir kFolder;
  const ReadOptions options = take_options(text);
  // A workbook's checksums would stop any change to its XML, so rows of that are packed here.
  const std::string bytes =
      text.starts_with("<row")
          ? workbook({{"2000", std::string(text)}},
                     {{"xl/sharedStrings.xml", "<s><si><t>age</t></si><si><t>mx</t></si></s>"},
                      {"xl/styles.xml", "<s><cellXfs><xf/><xf numFmtId='14'/></cellXfs></s>"}})
          : std::string(text);
  try {
    const Input input = io::read_input({{kFolder.write("input.txt", bytes)}}, options);
    if (input.surfaces.empty() || !std::ranges::all_of(input.surfaces, is_sound)) std::abort();
  } catch (const InputError&) {
    // A refusal is a right answer.
  }
}

}  // namespace
}  // namespace marzipan::testing

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  marzipan::testing::read_as_file({reinterpret_cast<const char*>(data), size});
  return 0;
}
