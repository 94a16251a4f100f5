#include <cmath>
#include <fstream>
#include <set>

#include "io/refusal.hpp"
#include "io/tables/folds_file.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

// Counts the cells that differ from a plain reading of an HMD file with streams.
int count_differences(const std::filesystem::path& file, const Input& input,
                      std::vector<double> Surface::*measure) {
  std::ifstream stream(file);
  std::string word;
  for (int line = 0; line < 3; ++line) std::getline(stream, word);
  int differences = 0;
  std::size_t compared = 0;
  std::string age;
  for (int year = 0; stream >> year >> age;) {
    for (const Surface& surface : input.surfaces) {
      stream >> word;
      if (!surface.grid.years.contains(year)) continue;
      const double value = (surface.*measure)[surface.grid.cell(std::stoi(age), year)];
      differences += word == "." ? !std::isnan(value) : value != std::stod(word);
      ++compared;
    }
  }
  CHECK(compared == 3 * input.surfaces.at(0).grid.size());
  return differences;
}

TEST_SUITE("real-data") {
  TEST_CASE("every HMD country is read value for value") {
    for (const auto& entry : std::filesystem::directory_iterator(shared_dir() / "hmd")) {
      const std::string code = entry.path().filename().string();
      CAPTURE(code);
      const Input input = read({entry.path()});
      CHECK(input.surfaces.at(0).population == code);
      CHECK(input.surfaces.at(0).last_age_is_open);
      CHECK(input.notes.size() == (code == "CAN" || code == "NLD" ? 1 : 0));
      const bool has_rates = input.files.at(0).filename() == "Mx_1x1.txt";
      CHECK(count_differences(input.files.at(0), input,
                              has_rates ? &Surface::rate : &Surface::deaths) == 0);
      CHECK(count_differences(input.files.at(1), input, &Surface::exposure) == 0);
    }
  }

  TEST_CASE("Japanese files, and a file with no title, are read") {
    const auto layouts = shared_dir() / "layouts";
    const Input japan =
        read({layouts / "JMD.Japan.Exposures_1x1.txt", layouts / "JMD.Japan.Deaths_1x1.txt"});
    CHECK(japan.surfaces.at(0).population == "Japan");
    CHECK(japan.surfaces.at(0).deaths.at(0) == 93851.04);
    const Input australia =
        read({layouts / "AUS.Deaths_1x1.no-title.txt", shared_dir() / "hmd/AUS/Exposures_1x1.txt"});
    CHECK(australia.surfaces.at(0).deaths.at(0) == 3842.31);
  }

  TEST_CASE("the reference folds cover the French window") {
    const Folds folds =
        io::read_folds(shared_dir() / "reference/folds20.csv", {{0, 60}, {1950, 1970}});
    const std::set labels(folds.begin(), folds.end());
    CHECK(labels.size() == 20);
    CHECK(*labels.begin() == 1);
  }
}

}  // namespace
}  // namespace marzipan::testing
