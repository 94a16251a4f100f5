#include "io/layers/partners.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/layers/counts.hpp"
#include "io/text/text.hpp"
#include "marzipan/error.hpp"

namespace marzipan::io {
namespace {

using Set = std::vector<Layer>;
using Sexes = std::map<Sex, Set>;
using Populations = std::map<std::string, Sexes>;

std::string describe(const Layer& layer) {
  const std::string& name = layer.long_name.empty() ? layer.population : layer.long_name;
  return fmt::format("{} holds the {} of {}", layer.source.string(), to_string(layer.measure),
                     name.empty() ? "a population with no name" : shown(name));
}

bool lacks_partner(const Set& set) {
  const Measure measure = set.front().measure;
  return set.size() == 1 && (measure == Measure::deaths || measure == Measure::exposure);
}

bool any_lacks_partner(const Sexes& sexes) {
  return std::ranges::any_of(sexes, [](const auto& sex) { return lacks_partner(sex.second); });
}

// Two inputs that are each whole stay apart, as nothing says that they are of the same people.
void name_the_nameless(Populations& populations, const ReadOptions& options,
                       std::vector<std::string>& notes) {
  const auto nameless = populations.find("");
  if (nameless == populations.end()) return;
  const auto& [other, its_sexes] = *populations.rbegin();
  const bool joins = populations.size() == 2 &&
                     (any_lacks_partner(nameless->second) || any_lacks_partner(its_sexes));
  const std::string name = joins ? other : options.population.value_or("");
  if (name.empty()) return;
  for (auto& [sex, set] : nameless->second) {
    for (Layer& layer : set) {
      if (joins) {
        notes.push_back(fmt::format("{} names no population, and is taken to be of {}",
                                    layer.source.string(), shown(name)));
      }
      layer.population = name;
      populations[name][sex].push_back(std::move(layer));
    }
  }
  populations.erase(nameless);
}

void check_distinct(const Set& set) {
  for (auto b = set.begin(); b != set.end(); ++b) {
    for (auto a = set.begin(); a != b; ++a) {
      if (a->measure == b->measure) {
        throw InputError(
            fmt::format("{} and {} both hold the {} of {}; give only one of them, with [[sheet]] "
                        "or [[member]] if they are in one file",
                        a->source.string(), b->source.string(), to_string(a->measure), label(*a)));
      }
      if (a->measure == Measure::value || b->measure == Measure::value) {
        throw InputError(fmt::format("{}, but {}; plain values are read alone, so check [[holds]]",
                                     describe(*a), describe(*b)));
      }
    }
  }
}

// Names the layer that was most likely meant to go with `lone`, if there is one.
void refuse_mismatch(const Layer& lone, const Populations& populations) {
  const bool is_exposure = lone.measure == Measure::exposure;
  for (const auto& [population, sexes] : populations) {
    for (const auto& [sex, set] : sexes) {
      const Layer& other = set.front();
      if (set.size() > 1 || (other.measure == Measure::exposure) == is_exposure) continue;
      if (population != lone.population) {
        throw InputError(fmt::format("{}, but {}; give both files of one population",
                                     describe(lone), describe(other)));
      }
      const auto sex_of = [](const Layer& layer) {
        return layer.sex == Sex::unstated ? "no stated sex" : to_string(layer.sex);
      };
      throw InputError(
          fmt::format("{} is for {}, but {} is for {}; say with [[sex]] which sex both hold",
                      lone.source.string(), sex_of(lone), other.source.string(), sex_of(other)));
    }
  }
}

std::string what_it_lacks(const Layer& lone) {
  return fmt::format("{}, which is not enough for rates; give its {} too", describe(lone),
                     lone.measure == Measure::exposure
                         ? "Deaths_1x1.txt, Mx_1x1.txt or other deaths or rates"
                         : "Exposures_1x1.txt or other exposures");
}

// As when the exposures of three sexes come with a life table of one.
bool is_left_over(const Layer& lone, const Sexes& sexes) {
  return std::ranges::any_of(sexes, [&](const auto& sex) {
    return sex.second.size() > 1 && std::ranges::count(sex.second, lone.source, &Layer::source) > 0;
  });
}

}  // namespace

std::vector<Set> find_partners(std::vector<Layer> layers, const ReadOptions& options,
                               std::vector<std::string>& notes) {
  Populations populations;
  for (Layer& layer : layers) {
    Set& set = populations[layer.population][layer.sex];
    set.push_back(std::move(layer));
  }
  name_the_nameless(populations, options, notes);

  std::vector<Set*> kept;
  for (auto& [population, sexes] : populations) {
    for (auto& [sex, set] : sexes) {
      join_years(set);
      check_distinct(set);
      const Layer& first = set.front();
      if (lacks_partner(set) && is_left_over(first, sexes)) {
        notes.push_back(
            fmt::format("{} is left out, as only its {} is given", label(first),
                        first.measure == Measure::deaths ? "number of deaths" : "exposure"));
        continue;
      }
      if (lacks_partner(set)) {
        refuse_mismatch(first, populations);
        if (options.needs_rates) throw InputError(what_it_lacks(first));
        notes.push_back(what_it_lacks(first));
      }
      kept.push_back(&set);
    }
  }
  std::vector<Set> sets;
  sets.reserve(kept.size());
  for (Set* set : kept) sets.push_back(std::move(*set));
  return sets;
}

}  // namespace marzipan::io
