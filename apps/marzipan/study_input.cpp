#include "study_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "console.hpp"
#include "input.hpp"
#include "io/checksum.hpp"
#include "io/results.hpp"
#include "io/study_file.hpp"
#include "marzipan/error.hpp"
#include "study/journal.hpp"

namespace marzipan::cli {
namespace {

using study::Study;

void add_input(const Study& study, std::size_t line, const InputOptions& options, Input& all) {
  try {
    const Input input = load_whole(options);
    all.surfaces.insert(all.surfaces.end(), input.surfaces.begin(), input.surfaces.end());
    all.files.insert(all.files.end(), input.files.begin(), input.files.end());
  } catch (const InputError& error) {
    study.fail(line, error.what());
  }
}

void check_coverage(const Study& study, const std::vector<Surface>& surfaces) {
  std::map<std::string, std::set<Sex>> held;
  for (const Surface& surface : surfaces) {
    if (!held[surface.population].insert(surface.sex).second) {
      study.fail(study.populations.empty() ? 0 : study.populations.back().line,
                 fmt::format("it names {} twice; name it once", surface.population));
    }
  }
  for (const auto& [population, sexes] : held) {
    for (const auto& [sex, line] : study.sexes) {
      if (!sexes.contains(sex))
        print_warning(fmt::format("{} has no data for the sex '{}', so the study goes without",
                                  population, to_string(sex)));
    }
  }
}

Input load_inputs(const Study& study) {
  InputOptions options;
  for (const auto& input : study.inputs) options.paths.push_back(input.value);
  for (const auto& sex : study.sexes) options.read.sexes.push_back(sex.value);
  Input all{.surfaces = {}, .files = {study.path, study.folds.value.file}, .notes = {}};
  if (study.populations.empty() && !study.inputs.empty())
    add_input(study, study.inputs.front().line, options, all);
  for (const auto& [population, line] : study.populations) {
    options.read.population = population;
    add_input(study, line, options, all);
  }
  if (study.sexes.empty()) keep_default_sexes(all.surfaces);
  check_coverage(study, all.surfaces);
  return all;
}

}  // namespace

study::Plan load_plan(const std::filesystem::path& study_file, const std::filesystem::path& output,
                      const std::filesystem::path& other_input, bool resumes) {
  Study study = study::read_study(study_file, other_input);
  const Input input = load_inputs(study);
  if (!output.empty()) io::check_output(output, input.files);
  if (!output.empty() && resumes) study::keep_rules_of_journal(output, study);
  study::Plan plan = make_plan(study, input.surfaces, [&](const Grid& grid) {
    return make_folds(study.folds.value, grid, study.seed);
  });
  std::vector<const Surface*> used;
  for (const study::Case& each : plan.cases) {
    if (each.failure.empty()) used.push_back(&each.surface);
  }
  plan.input_checksum = io::checksum(used);
  return plan;
}

StudyResult load_result(const std::filesystem::path& path, const ReadOptions& wanted) {
  StudyResult result = io::read_study_result(path);
  std::erase_if(result.cases, [&](const CaseScores& each) {
    const bool sex_is_wanted =
        wanted.sexes.empty() || std::ranges::count(wanted.sexes, each.sex) > 0;
    return !sex_is_wanted || wanted.population.value_or(each.population) != each.population ||
           Grid{wanted.ages.value_or(each.grid.ages), wanted.years.value_or(each.grid.years)} !=
               each.grid;
  });
  if (!result.cases.empty()) return result;
  throw InputError(
      fmt::format("{}: no case of this study has that population, sex and window; 'marzipan "
                  "export' with no flags lists them",
                  path.string()));
}

}  // namespace marzipan::cli
