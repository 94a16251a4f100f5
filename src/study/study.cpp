#include "study/study.hpp"

#include "forecast/forecast.hpp"
#include "options/declarations.hpp"
#include "smooth/method.hpp"
#include "solve/solver.hpp"
#include "study/values.hpp"

namespace marzipan::study {
namespace {

namespace fs = std::filesystem;

std::vector<options::Option> study_keys(const options::Groups& groups) {
  std::vector<options::Option> keys;
  for (const options::Group& group : groups)
    std::ranges::copy_if(group.options, std::back_inserter(keys), &options::Option::is_study_key);
  return keys;
}

// The keys of a study file, and what each means.
class Parser : public Values {
 public:
  explicit Parser(const fs::path& path) : Values(path) { study_.path = path; }

  Study parse(const toml::table& root, const fs::path& input) && {
    if (!input.empty()) study_.inputs = {{input, 0}};
    if (root.contains("backtest")) {
      study_.backtest.emplace();
      study_.methods = {"adaptive"};
    }
    take(root,
         {{"inputs",
           [&](Node list) {
             if (input.empty()) study_.inputs = placed(list, &Parser::path);
           }},
          {"simulation",
           [&](Node table) {
             study_.simulations = {simulations(table), line_of(table)};
           }},
          {"populations", [&](Node list) { study_.populations = placed(list, &Parser::text); }},
          {"sexes", [&](Node list) { study_.sexes = placed(list, &Parser::sex); }},
          {"windows", [&](Node list) { study_.windows = placed(list, &Parser::window); }},
          {"methods", [&](Node list) { study_.methods = distinct(list, &Parser::method); }},
          {"weights", [&](Node list) { study_.weights = distinct(list, &Parser::weights); }},
          {"folds",
           [&](Node node) {
             study_.folds = {folds(node), line_of(node)};
           }},
          {"split", [&](Node node) { study_.split = share(node); }},
          {"backtest", [&](Node table) { study_.backtest = backtest(table); }},
          {"seed", [&](Node node) { study_.seed = whole_number(node, 0, LLONG_MAX); }}},
         study_.declared_keys());
    for (const auto& entry : root) study_.keys.emplace(entry.first.str());
    if (root.contains("solver")) check_solver(*root.get("solver"));
    const bool simulates = !study_.simulations.value.recipes.empty();
    if (simulates &&
        !(study_.inputs.empty() && study_.populations.empty() && study_.sexes.empty())) {
      study_.fail(study_.simulations.line,
                  "a simulation makes its own data; leave out inputs, populations and sexes");
    }
    if (study_.split && (simulates || study_.folds.line > 0))
      study_.fail(line_of(*root.get("split")),
                  "split deaths are scored without folds or a simulation; choose one of the three");
    for (const char* key : {"split", "folds", "simulation", "weights", "tuning", "safeguards",
                            "search", "solver", "ungroup_to"}) {
      if (study_.backtest && root.contains(key))
        study_.fail(line_of(*root.get(key)),
                    fmt::format("a back-test has no use for {}; leave it out", key));
    }
    if (!simulates && study_.inputs.empty())
      study_.fail(0, R"(it names no data; add a line such as inputs = ["hmd/SWE"])");
    return std::move(study_);
  }

 private:
  Sex sex(Node node) const { return choice(node, Sex::total); }
  Weights weights(Node node) const { return choice(node, Weights::poisson); }
  std::string method(Node node) const {
    return study_.backtest ? checked_name(node, forecasting::check_name)
                           : checked_name(node, find_method);
  }
  int year(Node node) const { return static_cast<int>(whole_number(node, 0, kLastYear)); }
  int horizon(Node node) const { return static_cast<int>(whole_number(node, 1, 200)); }

  Backtest backtest(Node node) const {
    constexpr std::string_view kExample =
        "a table such as { origins = [1975, 1985], horizons = 15 }";
    if (!node.is_table()) expected(node, kExample);
    Backtest test;
    take(*node.as_table(),
         {{"first_year", [&](Node first) { test.first_year = year(first); }},
          {"origins", [&](Node list) { test.origins = distinct(list, &Parser::year); }},
          {"horizons", [&](Node list) { test.horizons = distinct(list, &Parser::horizon); }}});
    if (test.origins.empty()) expected(node, kExample);
    return test;
  }

  void check_solver(Node node) const {
    const std::string name = checked_name(node, solve::check_name);
    if (solve::works_across_ranks({.name = name}, 1, 1))
      expected(node, "auto, lanes or cholmod, since a study gives each rank tasks of its own");
  }

  Window window(Node node) const {
    if (!node.is_table())
      expected(node, R"(a window such as { ages = "10:60", years = "1950:1970" })");
    Window window;
    take(*node.as_table(),
         {{"ages", [&](Node ages) { window.ages = range(ages); }},
          {"years", [&](Node years) { window.years = range(years); }},
          {"methods", [&](Node list) { window.methods = distinct(list, &Parser::method); }}});
    return window;
  }

  Simulations simulations(Node node) const {
    if (!node.is_table())
      expected(node, "a table such as { radix = [250000, 500000], replicates = 16 }");
    Simulations all;
    simulation::Recipe recipe;
    std::vector radixes{recipe.radix};
    std::vector scales{recipe.effect_scale};
    take(*node.as_table(),
         {{"radix", [&](Node list) { radixes = distinct(list, &Parser::number); }},
          {"effect_scale", [&](Node list) { scales = distinct(list, &Parser::number); }},
          {"replicates",
           [&](Node count) { all.replicates = static_cast<int>(whole_number(count, 1, 100000)); }}},
         study_keys({options::recipe(recipe)}));
    for (const double scale : scales) {
      for (const double radix : radixes) {
        recipe.effect_scale = scale;
        recipe.radix = radix;
        all.recipes.push_back(recipe);
      }
    }
    return all;
  }

  FoldSource folds(Node node) const {
    if (!node.is_string()) return {.count = static_cast<int>(whole_number(node, 2, INT_MAX))};
    if (options::to_number<int>(text(node))) expected(node, "a count with no quotes around it");
    return text(node) == "lattice" ? FoldSource{.lattice = true} : FoldSource{.file = path(node)};
  }

  Study study_;
};

}  // namespace

std::vector<options::Option> Study::declared_keys() {
  return study_keys(
      {options::model(settings), options::computing(settings), options::validation(validation)});
}

void Study::fail(std::size_t line, std::string_view problem) const {
  throw InputError(fmt::format("{}{}: {}", path.string(),
                               line > 0 ? fmt::format(", line {}", line) : "", problem));
}

Study read_study(const fs::path& path, const fs::path& input) {
  Study empty;
  empty.path = path;
  if (std::error_code absent; !fs::is_regular_file(path, absent))
    empty.fail(0, "there is no such file; give a study file, as in jobs/denmark.toml");
  try {
    return Parser(path).parse(toml::parse_file(path.string()), input);
  } catch (const toml::parse_error& error) {
    empty.fail(error.source().begin.line,
               fmt::format("this is not valid TOML: {}", error.description()));
  }
}

}  // namespace marzipan::study
