#include <fmt/core.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <any>
#include <map>
#include <numeric>

#include "io/hdf5/cube.hpp"
#include "io/hdf5/cube_file.hpp"
#include "io/hdf5/results_json.hpp"
#include "io/study_file.hpp"

namespace marzipan::io {
namespace {

using hdf5::Handle;

std::string group_of(std::size_t case_index) { return fmt::format("case-{}", case_index); }

Handle add_scale(const Handle& group, const char* name, int first, std::size_t count) {
  std::vector<int> labels(count);
  std::iota(labels.begin(), labels.end(), first);
  Handle scale = hdf5::write_dataset(group, name, labels, {count});
  hdf5::check(H5DSset_scale(*scale, name));
  return scale;
}

void label(const Handle& dataset, std::initializer_list<const Handle*> scales) {
  unsigned axis = 0;
  for (const Handle* scale : scales) hdf5::check(H5DSattach_scale(*dataset, **scale, axis++));
}

void write_table(const Handle& root, const StudyResult& result) {
  std::size_t rows = 0;
  for (const CaseScores& each : result.cases) rows += each.scores.size();
  const Handle scale = add_scale(root, "row", 0, rows);
  const auto add = [&]<class T>(const char* name, T /*type*/, const auto& get) {
    std::vector<T> values;
    for (const CaseScores& each : result.cases) {
      for (const Score& score : each.scores) values.emplace_back(get(each, score));
    }
    label(hdf5::write_dataset(root, name, values, {rows}), {&scale});
  };
  const auto number = [](const Score& score, double value) {
    return score.failure.empty() ? value : kMissing;
  };
  const std::string text;
  add("case", 0, [&](auto& each, auto&) { return &each - result.cases.data(); });
  add("population", text, [](auto& each, auto&) { return each.population; });
  add("sex", text, [](auto& each, auto&) { return to_string(each.sex); });
  add("first_age", 0, [](auto& each, auto&) { return each.grid.ages.first; });
  add("last_age", 0, [](auto& each, auto&) { return each.grid.ages.last; });
  add("first_year", 0, [](auto& each, auto&) { return each.grid.years.first; });
  add("last_year", 0, [](auto& each, auto&) { return each.grid.years.last; });
  add("method", text, [](auto&, auto& score) { return score.method; });
  add("weights", text, [](auto&, auto& score) { return to_string(score.weights); });
  add("mse", 0.0, [&](auto&, auto& score) { return number(score, score.validation.mse); });
  add("mae", 0.0, [&](auto&, auto& score) { return number(score, score.validation.mae); });
  add("gap", 0.0, [&](auto&, auto& score) { return number(score, score.validation.gap); });
  add("cohort_mape", 0.0, [](auto&, auto& score) { return score.cohort_mape; });
  add("period_mape", 0.0, [](auto&, auto& score) { return score.period_mape; });
  add("noise", 0.0, [](auto& each, auto&) { return each.noise; });
  add("group", text, [](auto& each, auto&) { return each.group; });
  add("cells", 0, [](auto&, auto& score) { return score.validation.cells; });
  add("status", text, [](auto&, auto& score) { return status_of(score); });
  add("failure", text, [](auto&, auto& score) { return score.failure; });
  add("solver", text, [](auto&, auto& score) { return score.validation.solver; });
  add("folds", text, [](auto&, auto& score) { return json_text(score.validation.folds); });
  add("warnings", text, [](auto&, auto& score) { return json_text(score.validation.warnings); });
}

void write_cells(const Handle& group, const CaseScores& each, std::size_t first_row) {
  const auto& [ages, years] = each.grid;
  const hdf5::Shape shape{each.scores.size(), static_cast<hsize_t>(ages.size()),
                          static_cast<hsize_t>(years.size())};
  const Handle row = add_scale(group, "row", static_cast<int>(first_row), shape[0]);
  const Handle age = add_scale(group, "age", ages.first, shape[1]);
  const Handle year = add_scale(group, "year", years.first, shape[2]);
  const auto add = [&]<class T>(const char* name, auto array, T absent) {
    std::vector<T> values;
    for (const Score& score : each.scores) {
      for (const auto value : score.validation.*array) values.push_back(static_cast<T>(value));
      if (!score.failure.empty()) values.insert(values.end(), each.grid.size(), absent);
    }
    label(hdf5::write_dataset(group, name, values, shape), {&row, &age, &year});
  };
  add("log_observed", &Validation::log_observed, kMissing);
  add("log_predicted", &Validation::log_predicted, kMissing);
  add("cell", &Validation::kind, static_cast<std::int8_t>(CellKind::missing));
  label(hdf5::write_dataset(group, "fold", each.folds, {shape[1], shape[2]}), {&age, &year});
}

// The table of scores, a column at a time.
class Table {
 public:
  explicit Table(const Handle& root) : root_(root), shape_(hdf5::Dataset(root, "row").shape()) {
    if (shape_.size() != 1) throw std::runtime_error("'row' is not a list");
  }

  std::size_t rows() const { return shape_.front(); }

  template <class T>
  const T& at(const std::string& name, std::size_t row) {
    std::any& column = columns_[name];
    if (!column.has_value()) column = hdf5::Dataset(root_, name, shape_).read<T>();
    return std::any_cast<const std::vector<T>&>(column)[row];
  }

 private:
  const Handle& root_;
  hdf5::Shape shape_;
  std::map<std::string, std::any> columns_;
};

Score read_score(Table& table, std::size_t row) {
  const auto text = [&](const char* name) { return table.at<std::string>(name, row); };
  Score score{text("method"),
              named(text("weights"), {Weights::none, Weights::poisson}),
              text("failure"),
              {}};
  if (!score.failure.empty()) return score;
  score.cohort_mape = table.at<double>("cohort_mape", row);
  score.period_mape = table.at<double>("period_mape", row);
  Validation& validation = score.validation;
  validation.mse = table.at<double>("mse", row);
  validation.mae = table.at<double>("mae", row);
  validation.gap = table.at<double>("gap", row);
  validation.cells = table.at<int>("cells", row);
  validation.status = status_named(text("status"));
  validation.solver = text("solver");
  from_json_text(text("folds"), validation.folds);
  from_json_text(text("warnings"), validation.warnings);
  return score;
}

void read_cells(const Handle& group, CaseScores& each) {
  const auto size = [](Range range) {
    return static_cast<hsize_t>(std::int64_t{range.last} - range.first + 1);
  };
  const hdf5::Shape shape{each.scores.size(), size(each.grid.ages), size(each.grid.years)};
  each.folds = hdf5::Dataset(group, "fold", {shape[1], shape[2]}).read<int>();
  for (hsize_t row = 0; row < shape[0]; ++row) {
    if (!each.scores[row].failure.empty()) continue;
    const Slice slice(group, shape, row, each.grid, each.grid);
    Validation& validation = each.scores[row].validation;
    validation.log_observed = slice.cells<double>("log_observed");
    validation.log_predicted = slice.cells<double>("log_predicted");
    validation.kind = slice.kinds();
  }
}

}  // namespace

void write_hdf5(OutputFile& file, const StudyResult& result) {
  const hdf5::QuietErrors quiet;
  const Handle root = create_file("study", result.input_checksum);
  hdf5::write_attribute(root, "settings", result.settings);
  hdf5::write_attribute(root, "seed", result.seed);
  write_table(root, result);
  std::size_t first_row = 0;
  for (std::size_t index = 0; index < result.cases.size(); ++index) {
    const CaseScores& each = result.cases[index];
    if (!each.folds.empty())
      write_cells(hdf5::create_group(root, group_of(index)), each, first_row);
    first_row += each.scores.size();
  }
  file.write(hdf5::file_bytes(root));
}

StudyResult read_study_result(const std::filesystem::path& path) {
  StudyResult result;
  with_our_file(path, [&](const Handle& root) {
    result.settings = hdf5::read_attribute<std::string>(root, "settings");
    result.seed = hdf5::read_attribute<std::uint64_t>(root, "seed");
    result.input_checksum = hdf5::read_attribute<std::string>(root, "input_checksum");
    Table table(root);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const auto number = [&](const char* name) { return table.at<int>(name, row); };
      if (row == 0 || number("case") != table.at<int>("case", row - 1)) {
        result.cases.push_back({table.at<std::string>("population", row),
                                sex_named(table.at<std::string>("sex", row)),
                                {{number("first_age"), number("last_age")},
                                 {number("first_year"), number("last_year")}},
                                {},
                                {},
                                table.at<std::string>("group", row),
                                table.at<double>("noise", row)});
      }
      result.cases.back().scores.push_back(read_score(table, row));
    }
    for (std::size_t index = 0; index < result.cases.size(); ++index) {
      CaseScores& each = result.cases[index];
      const bool any_scored =
          std::ranges::any_of(each.scores, &std::string::empty, &Score::failure);
      if (any_scored || hdf5::has_member(root, group_of(index)))
        read_cells(hdf5::open_group(root, group_of(index)), each);
    }
  });
  return result;
}

}  // namespace marzipan::io
