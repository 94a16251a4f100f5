// A problem as the peers read it, in this machine's byte order:
//
//   int32    rows, unknowns, terms
//   int32    starts[rows + 1], unknown[terms]     R in compressed rows, counting from 0
//   float64  value[terms], target[rows], above[rows], below[rows]

#include <memory>

#include "case.hpp"
#include "io/output_file.hpp"
#include "probe.hpp"

namespace marzipan::bench {
namespace {

struct Options {
  CaseOptions given;
  std::filesystem::path file;
};

template <class Number>
void put(io::OutputFile& file, const std::vector<Number>& numbers) {
  file.write({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)});
}

cli::Exit run(const Options& options) {
  const Case posed(options.given);
  const solve::Rows& rows = posed.rows();
  const solve::Problem problem = posed.problem();
  std::vector<int> unknowns;
  std::vector<double> values;
  for (const solve::Term& term : rows.terms) {
    unknowns.push_back(term.unknown);
    values.push_back(term.value);
  }

  io::OutputFile file(options.file);
  put(file, std::vector{rows.size(), rows.unknowns, rows.starts.back()});
  put(file, rows.starts);
  put(file, unknowns);
  for (const auto& numbers : {values, problem.target, problem.above, problem.below}) {
    put(file, numbers);
  }
  file.commit();
  return cli::Exit::done;
}

}  // namespace

cli::Command write_command() {
  const auto options = std::make_shared<Options>();
  auto groups = case_flags(options->given);
  groups.push_back({"Output",
                    {{"output", "FILE", "Default: standard output",
                      [options](std::string_view text) { options->file = text; }}}});
  return {"write", "Write a problem, or its first fold, for the peers", groups, "",
          [options] { return run(*options); }};
}

}  // namespace marzipan::bench
