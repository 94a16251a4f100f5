#include "io/hdf5/stored.hpp"

#include <cmath>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "io/columns.hpp"
#include "io/hdf5/cube_file.hpp"
#include "io/hdf5/results_json.hpp"
#include "io/text/text.hpp"

namespace marzipan::io {
namespace {

namespace fs = std::filesystem;

// What a Fit and a Validation both have.
template <class Outcome>
Outcome read_common(const Slice& slice) {
  Outcome outcome;
  outcome.kind = slice.kinds();
  outcome.log_observed = slice.cells<double>("log_observed");
  outcome.solver = slice.own<std::string>("solver");
  outcome.status = status_named(slice.own<std::string>("status"));
  outcome.gap = slice.own<double>("gap");
  from_json_text(slice.own<std::string>("warnings"), outcome.warnings);
  return outcome;
}

void read_safeguards(const Slice& slice, Fit& fit) {
  for (const int code : slice.cells<int>("basis")) {
    if (code < 0 || code > static_cast<int>(Basis::extrapolated))
      throw std::runtime_error("a cell has an unknown basis");
    fit.basis.push_back(static_cast<Basis>(code));
  }
  from_json_text(slice.own<std::string>("safeguarded"), fit.safeguarded);
  from_json_text(slice.own<std::string>("checks"), fit.checks);
  if (const auto search = slice.own<std::string>("search"); !search.empty())
    fit.search = named(search, {Search::gradient, Search::nelder_mead});
}

SmoothResult read_fit(Surface surface, const Slice& slice) {
  Fit fit = read_common<Fit>(slice);
  fit.log_fitted = slice.cells<double>("log_fitted");
  fit.log_smooth = slice.cells<double>("log_smooth");
  fit.cohort_effect = slice.cells<double>("cohort_effect");
  fit.period_effect = slice.cells<double>("period_effect");
  for (const auto& [start, member] : kIntervals) {
    const std::string name = start;
    if (slice.has(name + "_lower"))
      fit.*member = {slice.cells<double>(name + "_lower"), slice.cells<double>(name + "_upper")};
  }
  from_json_text(slice.own<std::string>("parameters"), fit.parameters);
  from_json_text(slice.own<std::string>("cohorts"), fit.cohorts);
  from_json_text(slice.own<std::string>("periods"), fit.periods);
  if (const auto score = slice.own<double>("score"); !std::isnan(score)) fit.score = score;
  fit.objective = slice.own<double>("objective");
  fit.iterations = slice.own<int>("iterations");
  if (slice.has("basis")) read_safeguards(slice, fit);
  return {std::move(surface), std::move(fit)};
}

ValidationResult read_validation(Surface surface, const Slice& slice) {
  auto validation = read_common<Validation>(slice);
  validation.log_predicted = slice.cells<double>("log_predicted");
  from_json_text(slice.own<std::string>("folds"), validation.folds);
  validation.mae = slice.own<double>("mae");
  validation.mse = slice.own<double>("mse");
  validation.cells = slice.own<int>("cells");
  return {std::move(surface), slice.cells<int>("fold"),
          named(slice.own<std::string>("tuning"), {Tuning::nested, Tuning::once}),
          std::move(validation)};
}

Simulated read_simulated(Surface surface, const Slice& slice) {
  return {std::move(surface),
          {slice.cells<double>("true_log_rate"), slice.cells<double>("true_cohort_effect"),
           slice.cells<double>("true_period_effect")}};
}

template <class Result>
std::vector<Result> read_each(const fs::path& path, const ReadOptions& options,
                              Selection& selection, Result (*read)(Surface, const Slice&)) {
  std::vector<Result> results;
  with_our_file(path, [&](const hdf5::Handle& root) {
    for_each_slice(root, options, selection, [&](Surface surface, const Slice& slice) {
      results.push_back(read(std::move(surface), slice));
    });
  });
  return results;
}

template <class Result>
std::vector<Result> read_some(const fs::path& path, const ReadOptions& options,
                              Result (*read)(Surface, const Slice&)) {
  Selection selection(options);
  std::vector<Result> results = read_each(path, options, selection, read);
  if (results.empty()) selection.fail_as_empty();
  return results;
}

}  // namespace

bool is_hdf5(const fs::path& path) {
  constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
  std::error_code reported_on_opening;
  if (!fs::is_regular_file(path, reported_on_opening)) return false;  // a look would drain a pipe
  std::string start(kSignature.size(), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.is_open()) return false;
  file.read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == kSignature || lower_case(path.extension().string()) == ".h5";
}

Description describe(const fs::path& path) {
  Description description;
  with_our_file(path, [&](const hdf5::Handle& root) {
    description.kind = hdf5::read_attribute<std::string>(root, "kind");
    description.format_version = hdf5::read_attribute<int>(root, "format_version");
    description.program_version = hdf5::read_attribute<std::string>(root, "program_version");
    if (hdf5::has_attribute(root, "settings"))
      description.settings = hdf5::read_attribute<std::string>(root, "settings");
  });
  return description;
}

std::vector<Surface> read_cube(const fs::path& path, const ReadOptions& options,
                               Selection& selection) {
  return read_each<Surface>(path, options, selection,
                            [](Surface surface, const Slice&) { return surface; });
}

std::vector<SmoothResult> read_fits(const fs::path& path, const ReadOptions& options) {
  return read_some(path, options, read_fit);
}

std::vector<ValidationResult> read_validations(const fs::path& path, const ReadOptions& options) {
  return read_some(path, options, read_validation);
}

Simulated read_simulation(const fs::path& path, const ReadOptions& options) {
  return read_some(path, options, read_simulated).front();
}

}  // namespace marzipan::io
