#include "io/hdf5/results_hdf5.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "io/columns.hpp"
#include "io/hdf5/cube.hpp"
#include "io/hdf5/results_json.hpp"

namespace marzipan::io {
namespace {

// The results of one population.
template <class Result>
using Sexes = std::vector<const Result*>;

template <class Result>
std::vector<const Surface*> surfaces_of(const Sexes<Result>& results) {
  std::vector<const Surface*> surfaces;
  surfaces.reserve(results.size());
  for (const Result* result : results) surfaces.push_back(&result->surface);
  return surfaces;
}

const Fit& outcome(const SmoothResult* result) { return result->fit; }
const Validation& outcome(const ValidationResult* result) { return result->validation; }

template <class Result>
void add_columns(const CubeGroup& group, const Sexes<Result>& sexes) {
  std::vector<std::vector<Column>> tables;
  tables.reserve(sexes.size());
  for (const Result* result : sexes) tables.push_back(columns_of(*result));
  for (std::size_t i = 0; i < tables.front().size(); ++i) {
    const auto values = [i](const auto& table) -> auto& { return table[i].values; };
    group.add_cells(tables.front()[i].name, tables, values, kMissing);
  }
}

// Labelled as the CF conventions label flags, which netCDF tools understand.
template <class Result>
void add_cell_kinds(const CubeGroup& group, const Sexes<Result>& sexes) {
  static_assert(CellKind::observed == CellKind{0} && CellKind::zero_deaths == CellKind{1} &&
                    CellKind::missing == CellKind{2},
                "files hold these numbers");
  const auto kinds = [](auto* r) -> auto& { return outcome(r).kind; };
  const hdf5::Handle cell =
      group.add_cells("cell", sexes, kinds, static_cast<std::int8_t>(CellKind::missing));
  hdf5::write_attribute(cell, "flag_values", std::vector<std::int8_t>{0, 1, 2}, {3});
  hdf5::write_attribute(cell, "flag_meanings", std::string("observed zero_deaths missing"));
}

template <class Result>
void add_solver_report(const CubeGroup& group, const Sexes<Result>& sexes) {
  group.add_each<std::string>("solver", sexes, [](auto* r) { return outcome(r).solver; });
  group.add_each<std::string>("status", sexes,
                              [](auto* r) { return to_string(outcome(r).status); });
  group.add_each<double>("gap", sexes, [](auto* r) { return outcome(r).gap; });
  group.add_each<std::string>("warnings", sexes,
                              [](auto* r) { return json_text(outcome(r).warnings); });
}

void add_safeguards(const CubeGroup& group, const Sexes<SmoothResult>& sexes) {
  static_assert(Basis::data == Basis{0} && Basis::pooled == Basis{1} &&
                    Basis::interpolated == Basis{2} && Basis::extrapolated == Basis{3},
                "files hold these numbers");
  if (std::ranges::any_of(sexes, [](auto* r) { return r->fit.basis.empty(); })) return;
  const auto bases = [](auto* r) -> auto& { return r->fit.basis; };
  const hdf5::Handle basis =
      group.add_cells("basis", sexes, bases, static_cast<std::int8_t>(Basis::extrapolated));
  hdf5::write_attribute(basis, "flag_values", std::vector<std::int8_t>{0, 1, 2, 3}, {4});
  hdf5::write_attribute(basis, "flag_meanings",
                        std::string("data pooled interpolated extrapolated"));
  group.add_each<std::string>("safeguarded", sexes,
                              [](auto* r) { return json_text(r->fit.safeguarded); });
  group.add_each<std::string>("checks", sexes, [](auto* r) { return json_text(r->fit.checks); });
  group.add_each<std::string>(
      "search", sexes, [](auto* r) { return r->fit.search ? to_string(*r->fit.search) : ""; });
}

void add_details(const CubeGroup& group, const Sexes<SmoothResult>& sexes) {
  group.add_each<std::string>("parameters", sexes,
                              [](auto* r) { return json_text(r->fit.parameters); });
  group.add_each<std::string>("cohorts", sexes, [](auto* r) { return json_text(r->fit.cohorts); });
  group.add_each<std::string>("periods", sexes, [](auto* r) { return json_text(r->fit.periods); });
  group.add_each<double>("score", sexes, [](auto* r) { return r->fit.score.value_or(kMissing); });
  group.add_each<double>("objective", sexes, [](auto* r) { return r->fit.objective; });
  group.add_each<int>("iterations", sexes, [](auto* r) { return r->fit.iterations; });
  add_safeguards(group, sexes);
}

void add_details(const CubeGroup& group, const Sexes<ValidationResult>& sexes) {
  group.add_cells("fold", sexes, &ValidationResult::folds, 0);
  group.add_each<std::string>("folds", sexes,
                              [](auto* r) { return json_text(r->validation.folds); });
  group.add_each<std::string>("tuning", sexes, [](auto* r) { return to_string(r->tuning); });
  group.add_each<double>("mae", sexes, [](auto* r) { return r->validation.mae; });
  group.add_each<double>("mse", sexes, [](auto* r) { return r->validation.mse; });
  group.add_each<int>("cells", sexes, [](auto* r) { return r->validation.cells; });
}

template <class Result>
void add_population(const hdf5::Handle& cube, const Sexes<Result>& sexes) {
  const CubeGroup group(cube, surfaces_of(sexes));
  add_columns(group, sexes);
  add_cell_kinds(group, sexes);
  add_details(group, sexes);
  add_solver_report(group, sexes);
}

template <class Result>
void write_results(OutputFile& file, std::string_view kind, const std::vector<Result>& results,
                   const Provenance& provenance) {
  std::map<std::string_view, Sexes<Result>> populations;
  for (const Result& result : results) populations[result.surface.population].push_back(&result);
  std::vector<const Surface*> in_file_order;
  for (const auto& [name, sexes] : populations) {
    for (const Result* result : sexes) in_file_order.push_back(&result->surface);
  }

  const hdf5::QuietErrors quiet;
  const hdf5::Handle cube = create_cube(kind, in_file_order);
  hdf5::write_attribute(cube, "settings", json_text(provenance.settings));
  hdf5::write_attribute(cube, "seed", provenance.seed);
  for (const auto& [name, sexes] : populations) add_population(cube, sexes);
  file.write(hdf5::file_bytes(cube));
}

}  // namespace

void write_hdf5(OutputFile& file, const std::vector<Surface>& surfaces) {
  std::map<std::string_view, std::vector<const Surface*>> populations;
  for (const Surface& surface : surfaces) populations[surface.population].push_back(&surface);
  std::vector<const Surface*> in_file_order;
  for (const auto& [name, sexes] : populations)
    in_file_order.insert(in_file_order.end(), sexes.begin(), sexes.end());

  const hdf5::QuietErrors quiet;
  const hdf5::Handle cube = create_cube("cube", in_file_order);
  for (const auto& [name, sexes] : populations) const CubeGroup group(cube, sexes);
  file.write(hdf5::file_bytes(cube));
}

void write_hdf5(OutputFile& file, const Simulated& simulated, std::uint64_t seed) {
  const hdf5::QuietErrors quiet;
  const hdf5::Handle cube = create_cube("simulation", {&simulated.surface});
  hdf5::write_attribute(cube, "seed", seed);
  const CubeGroup group(cube, {&simulated.surface});
  for (const Column& column : columns_of(simulated.truth))
    group.add_cells(column.name, std::array{&column}, &Column::values, kMissing);
  file.write(hdf5::file_bytes(cube));
}

void write_hdf5(OutputFile& file, const std::vector<SmoothResult>& results,
                const Provenance& provenance) {
  write_results(file, "fit", results, provenance);
}

void write_hdf5(OutputFile& file, const std::vector<ValidationResult>& results,
                const Provenance& provenance) {
  write_results(file, "cv", results, provenance);
}

}  // namespace marzipan::io
