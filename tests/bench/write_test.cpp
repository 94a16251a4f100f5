// The benchmark is fair only if the peers are given the problem that the program solves.

#include <doctest/doctest.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "solve/solver.hpp"
#include "support/paths.hpp"
#include "support/temp_dir.hpp"

namespace marzipan::testing {
namespace {

// This window has cells with no deaths, whose rows are one-sided.
const std::string kProblem =
    "--sex female --ages 2:15 --years 2000:2012 --lambda 0.5,0.7,0.9 --cohorts 1995,1997 "
    "--periods all --cohort-penalty 5,0.1 --period-penalty 3,0.2 --safeguards off";

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

std::string output_of(const std::string& program, const std::string& command,
                      const std::string& flags) {
  const TempDir folder;
  const std::string line = shell_word(program) + " " + command + " " +
                           shell_word(source_dir() / "data/denmark.csv") + " " + kProblem + " " +
                           flags + " > " + shell_word(folder / "out");
  REQUIRE(std::system(line.c_str()) == 0);
  return read_file(folder / "out");
}

template <class Number>
std::vector<Number> take(std::istream& stream, int count) {
  std::vector<Number> numbers(count);
  REQUIRE(stream.read(reinterpret_cast<char*>(numbers.data()), count * sizeof(Number)).good());
  return numbers;
}

double optimum_of(const std::string& bytes) {
  std::istringstream stream(bytes);
  const auto sizes = take<int>(stream, 3);
  solve::Rows rows;
  rows.unknowns = sizes[1];
  rows.starts = take<int>(stream, sizes[0] + 1);
  const auto unknowns = take<int>(stream, sizes[2]);
  const auto values = take<double>(stream, sizes[2]);
  for (int i = 0; i < sizes[2]; ++i) rows.terms.push_back({unknowns[i], values[i]});
  const solve::Problem problem{take<double>(stream, sizes[0]), take<double>(stream, sizes[0]),
                               take<double>(stream, sizes[0]), std::vector<double>(sizes[1])};
  CHECK(stream.peek() == EOF);
  CHECK(problem.above != problem.below);
  return solve::make_solver(rows, {})->solve_one(problem).objective;
}

double objective_in(const std::string& json) { return nlohmann::json::parse(json).at("objective"); }

TEST_CASE("the written problem has the objective that the program reports") {
  CHECK(optimum_of(output_of(MARZIPAN_PROBE, "write", "")) ==
        doctest::Approx(objective_in(output_of(MARZIPAN_PROGRAM, "smooth", "--json -q")))
            .epsilon(1e-7));
}

}  // namespace
}  // namespace marzipan::testing
