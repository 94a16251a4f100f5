#include <doctest/doctest.h>
#include <sys/stat.h>

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "program.hpp"
#include "support/paths.hpp"

namespace marzipan::testing {
namespace {

using Json = nlohmann::json;

Words on_table(const char* command, const char* file, std::string_view flags) {
  return Words{command, source_dir() / "data" / file} + words(flags);
}

TEST_CASE("every method graduates every table of its input, with its tests") {
  for (const std::string method :
       {"schuette", "whittaker", "geds", "log-linear", "root", "poisson", "makeham"}) {
    const Outcome outcome =
        run(on_table("graduate", "elt16.csv", "--ages 40:90 --json --method " + method));
    REQUIRE_MESSAGE(lines(outcome.out).size() == 10, outcome.err);
    const Json first = Json::parse(lines(outcome.out).front());
    CHECK(first["tests"]["ages"] == 51);
    CHECK(first["tests"]["runs"]["p_value"].is_number());
    CHECK(first.contains("path") == (method == "schuette"));
    CHECK(contains(outcome.err, "serial correlation"));
  }
  CHECK(contains(run(on_table("graduate", "rieder.csv", "--curve cubic")).err,
                 "--curve is for log-linear, root, poisson"));
}

TEST_CASE("a graduation or a fit, as CSV or HDF5, gives a life table of its fitted rates" *
          needs_hdf5()) {
  const TempDir folder;
  for (const Words& command :
       {on_table("graduate", "denmark.csv", "--years 2010:2012 --method geds"),
        on_table("graduate", "denmark.csv", "--years 2012 --quantiles 0.25,0.75"),
        on_table("smooth", "denmark.csv", "--years 2010:2012 --method pspline")}) {
    const std::string table = run(command).out;
    REQUIRE(run(command + Words{"-o", folder / "fit.h5"}).status == 0);
    CHECK(run({"export", folder / "fit.h5"}).out == table);
    const Outcome life = run({"lifetable", folder.write("fit.csv", table)});
    REQUIRE_MESSAGE(life.status == 0, life.err);
    CHECK(life.out.starts_with("population,sex,year,age,mx,qx,ax,lx,dx,Lx,Tx,ex"));
    CHECK(column(life.out, "mx").at(50) == column(table, "fitted_rate").at(50));
    CHECK(column(life.out, "ex") == column(run({"lifetable", folder / "fit.h5"}).out, "ex"));
    CHECK(std::abs(numbers(life.out, "ex").front() - 81.5) <
          1);  // Danish women's, by Statistics Denmark
  }
}

TEST_CASE("a graduation that comes down a pipe is read as it is from a file") {
  const TempDir folder;
  const std::string table =
      run(on_table("graduate", "denmark.csv", "--years 2012 --method geds")).out;
  const std::filesystem::path pipe = folder / "pipe";
  REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
  Job reader({"lifetable", pipe});
  std::ofstream(pipe) << table;
  const Outcome piped = reader.wait();
  CHECK(piped.out == run({"lifetable", folder.write("table.csv", table)}).out);
  CHECK(column(piped.out, "mx").at(50) == column(table, "fitted_rate").at(50));
  CHECK(column(piped.out, "basis").at(0) == "crude");
  CHECK(contains(piped.err, "no rate at age 0, so the crude one stands in"));
}

TEST_CASE("new columns follow those of format 1, and a table with no end has no open group") {
  const auto life = [](const char* flags) {
    return run(on_table("lifetable", "denmark.csv", flags)).out;
  };
  CHECK(lines(life("--years 2012 --interest 2%"))
            .front()
            .ends_with(",ex,open_age,basis,ex_lower,ex_upper,annuity_due,assurance"));
  const std::string young = life("--years 2012 --ages 0:60");
  CHECK(column(young, "ex").front().empty());
  CHECK(column(young, "open_age").back() == "0");
  CHECK(contains(run(on_table("graduate", "elt16.csv", "--method poisson")).err, "p < 0.001"));
}

TEST_CASE("the exposure rules, a basis, births and groups are reachable") {
  const auto exposures = [](const std::string& flags) {
    return numbers(
        run(on_table("graduate", "denmark.csv", "--sex female --years 2000:2002 " + flags)).out,
        "exposure");
  };
  const std::vector<double> pooled = exposures("");
  for (const std::string rule : {"survivor-ratio", "census"}) {
    const std::vector<double> other = exposures("--exposure " + rule);
    CHECK(other.at(92) != pooled.at(92));
    CHECK(other.at(92) == doctest::Approx(pooled.at(92)).epsilon(0.1));
  }
  const std::string ratios = run(on_table("graduate", "rieder.csv", "--method poisson --basis") +
                                 Words{source_dir() / "data/rieder.csv"})
                                 .out;
  CHECK(numbers(ratios, "ratio_to_basis").back() == numbers(ratios, "fitted_rate").back() / 0.01);

  const std::string life =
      run(on_table("lifetable", "elt16.csv",
                   "--population Wales --sex male --rules elt16 --births 50000 --groups 5"))
          .out;
  CHECK(column(life, "age").at(2) == "5");
  CHECK(numbers(life, "qx").front() ==
        doctest::Approx(
            numbers(run(on_table("graduate", "elt16.csv", "--population Wales --sex male")).out,
                    "deaths")
                .front() /
            50000));
  CHECK(lines(run(words("bias")).out).size() == 1 + 5 * 2 * 6);
}

TEST_CASE("a graduation and a life table in format 1 still open whole" * needs_hdf5()) {
  for (const std::string name : {"graduation-1", "lifetable-1"}) {
    const std::filesystem::path kept = source_dir() / "tests/io/formats";
    CHECK(run({"export", kept / (name + ".h5")}).out == read_file(kept / (name + ".csv")));
  }
}

}  // namespace
}  // namespace marzipan::testing
