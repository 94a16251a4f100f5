#include "study/study.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <charconv>
#include <climits>
#include <functional>
#include <map>
#include <sstream>

#include "marzipan/error.hpp"
#include "smooth/method.hpp"
#include "solve/solver.hpp"

namespace marzipan::study {
namespace {

namespace fs = std::filesystem;
using Node = const toml::node&;
using Keys = std::map<std::string_view, std::function<void(Node)>>;

std::size_t line_of(Node node) { return node.source().begin.line; }

class Parser {
 public:
  explicit Parser(const fs::path& path) { study_.path = path; }

  Study parse(const toml::table& root, const fs::path& input) && {
    if (!input.empty()) study_.inputs = {{input, 0}};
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
          {"tuning",
           [&](Node node) {
             study_.tuning = choice(node, {Tuning::nested, Tuning::once});
           }},
          {"seed", [&](Node node) { study_.seed = whole_number(node, 0, LLONG_MAX); }},
          {"solver", [&](Node node) { study_.solver = solver(node); }}});
    const bool simulates = !study_.simulations.value.recipes.empty();
    if (simulates &&
        !(study_.inputs.empty() && study_.populations.empty() && study_.sexes.empty())) {
      study_.fail(study_.simulations.line,
                  "a simulation makes its own data; leave out inputs, populations and sexes");
    }
    if (!simulates && study_.inputs.empty())
      study_.fail(0, R"(it names no data; add a line such as inputs = ["hmd/SWE"])");
    return std::move(study_);
  }

 private:
  [[noreturn]] void expected(Node node, std::string_view what) const {
    std::ostringstream given;
    given << toml::node_view(node);
    study_.fail(line_of(node), fmt::format("expected {}, not {:.40}", what, given.str()));
  }

  void take(const toml::table& table, const Keys& keys) const {
    for (const auto& [key, node] : table) {
      const auto found = keys.find(key.str());
      if (found != keys.end()) {
        found->second(node);
        continue;
      }
      std::vector<std::string_view> names;
      for (const auto& known : keys) names.push_back(known.first);
      study_.fail(line_of(node), fmt::format("there is no key '{}'; choose from {}", key.str(),
                                             fmt::join(names, ", ")));
    }
  }

  // A single value counts as a list of one.
  template <class T>
  std::vector<Placed<T>> placed(Node list, T (Parser::*item)(Node) const) const {
    if (!list.is_array()) return {{(this->*item)(list), line_of(list)}};
    if (list.as_array()->empty()) expected(list, "a list with something in it");
    std::vector<Placed<T>> items;
    for (Node node : *list.as_array()) items.push_back({(this->*item)(node), line_of(node)});
    return items;
  }

  template <class T>
  std::vector<T> distinct(Node list, T (Parser::*item)(Node) const) const {
    std::vector<T> values;
    for (const auto& [value, line] : placed(list, item)) {
      if (std::ranges::count(values, value) > 0)
        study_.fail(line, "this list names something twice; name it once");
      values.push_back(value);
    }
    return values;
  }

  std::string text(Node node) const {
    if (!node.is_string()) expected(node, "text in quotes");
    return node.as_string()->get();
  }

  long long whole_number(Node node, long long least, long long most) const {
    const auto number = node.value_exact<std::int64_t>();
    if (!number || *number < least || *number > most)
      expected(node, most < INT_MAX ? fmt::format("a whole number from {} to {}", least, most)
                                    : fmt::format("a whole number, {} or more", least));
    return *number;
  }

  template <class Enum>
  Enum choice(Node node, std::initializer_list<Enum> choices) const {
    std::vector<std::string_view> names;
    for (const Enum value : choices) {
      if (node.value<std::string_view>() == names.emplace_back(to_string(value))) return value;
    }
    expected(node, fmt::format("one of {}", fmt::join(names, ", ")));
  }

  std::string checked_name(Node node, const std::function<void(std::string_view)>& check) const {
    std::string name = text(node);
    try {
      check(name);
    } catch (const InputError& error) {
      study_.fail(line_of(node), error.what());
    }
    return name;
  }

  Sex sex(Node node) const { return choice(node, {Sex::female, Sex::male, Sex::total}); }
  Weights weights(Node node) const { return choice(node, {Weights::none, Weights::poisson}); }
  std::string method(Node node) const { return checked_name(node, find_method); }

  std::string solver(Node node) const {
    std::string name = checked_name(node, solve::check_name);
    if (solve::works_across_ranks({.name = name}, 1, 1))
      expected(node, "auto, lanes or cholmod, since a study gives each rank tasks of its own");
    return name;
  }

  fs::path path(Node node) const {
    fs::path whole = study_.path.parent_path() / text(node);
    if (std::error_code absent; !fs::exists(whole, absent)) {
      study_.fail(
          line_of(node),
          fmt::format("there is no file or folder {}; paths start from the study file's folder",
                      whole.string()));
    }
    return whole;
  }

  Range range(Node node) const {
    const std::string ends = node.value_or("");
    const char* end = ends.data() + ends.size();
    Range range{-1, -1};
    const char* colon = std::from_chars(ends.data(), end, range.first).ptr;
    if (*colon != ':' || std::from_chars(colon + 1, end, range.last).ptr != end ||
        range.first < 0 || range.last < range.first) {
      expected(node, R"(a range such as "10:60", with the lower end first)");
    }
    return range;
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

  double number(Node node) const {
    if (!node.is_number()) expected(node, "a number");
    return node.value_or(0.0);
  }

  simulate::Law law(Node list) const {
    simulate::Law law{};
    const auto values = placed(list, &Parser::number);
    if (values.size() != law.size()) expected(list, "eight numbers, A to H");
    std::ranges::transform(values, law.begin(), &Placed<double>::value);
    return law;
  }

  Simulations simulations(Node node) const {
    if (!node.is_table())
      expected(node, "a table such as { radix = [250000, 500000], replicates = 16 }");
    Simulations all;
    simulate::Recipe recipe;
    std::vector radixes{recipe.radix};
    std::vector scales{recipe.effect_scale};
    take(*node.as_table(),
         {{"radix", [&](Node list) { radixes = distinct(list, &Parser::number); }},
          {"effect_scale", [&](Node list) { scales = distinct(list, &Parser::number); }},
          {"replicates",
           [&](Node count) { all.replicates = static_cast<int>(whole_number(count, 1, 100000)); }},
          {"ages", [&](Node ages) { recipe.grid.ages = range(ages); }},
          {"years", [&](Node years) { recipe.grid.years = range(years); }},
          {"cohort_ridges", [&](Node count) { recipe.cohorts = whole_number(count, 0, INT_MAX); }},
          {"period_ridges", [&](Node count) { recipe.periods = whole_number(count, 0, INT_MAX); }},
          {"parameters", [&](Node list) { recipe.law = law(list); }}});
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
    return text(node) == "lattice" ? FoldSource{.lattice = true} : FoldSource{.file = path(node)};
  }

  Study study_;
};

}  // namespace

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
