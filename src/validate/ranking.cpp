#include "validate/ranking.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/json.hpp"
#include "core/surface.hpp"

namespace marzipan::validate {
namespace {

std::vector<Case> cases_of(const Dataset& study) {
  std::vector<Case> cases;
  Json last;
  for (const Part& part : study.parts) {
    const Json score = object_from(part.attributes);
    const auto number = [&](const char* name) { return number_from(score.at(name)); };
    if (std::exchange(last, score.at("case")) != score.at("case"))
      cases.push_back(
          {part.surface.population, part.surface.sex, score.at("group"), number("noise")});
    cases.back().has_failure |= score.at("status") == "failed";
    cases.back().scores.push_back(
        {score.at("method").get<std::string>() + (score.at("weights") == "none" ? "" : " weighted"),
         number("mse"), number("mae"), number("cohort_mape"), number("period_mape")});
    if (!score.contains("origin")) continue;
    cases.back().origin = score["origin"].get<int>();
    Standing& standing = cases.back().scores.back();
    standing.mae_life_expectancy = number("mae_life_expectancy");
    standing.cover80 = number("cover80");
    standing.cover95 = number("cover95");
  }
  return cases;
}

double share_of_win(const Case& each, const Standing& own, double Standing::*error) {
  double ties = 0;
  for (const Standing& other : each.scores) {
    if (other.*error < own.*error) return 0;
    if (other.*error == own.*error) ++ties;
  }
  return 1 / ties;
}

void tally(Ranking& ranking) {
  const auto count = static_cast<double>(ranking.cases.size());
  ranking.standings.resize(ranking.cases.front().scores.size());
  for (const Case& each : ranking.cases) {
    ranking.noise += each.noise / count;
    for (std::size_t i = 0; i < each.scores.size(); ++i) {
      const Standing& score = each.scores[i];
      Standing& standing = ranking.standings[i];
      standing.name = score.name;
      for (const auto error :
           {&Standing::mse, &Standing::mae, &Standing::cohort_mape, &Standing::period_mape,
            &Standing::mae_life_expectancy, &Standing::cover80, &Standing::cover95})
        standing.*error += score.*error / count;
      standing.mse_wins += share_of_win(each, score, &Standing::mse);
      standing.mae_wins += share_of_win(each, score, &Standing::mae);
      ranking.has_true_ridges |=
          std::isfinite(score.cohort_mape) || std::isfinite(score.period_mape);
    }
  }
}

}  // namespace

std::vector<Ranking> rankings(const Dataset& study) {
  std::vector<Ranking> all;
  for (const Case& each : cases_of(study)) {
    if (each.has_failure) continue;
    auto ranking = std::ranges::find_if(all, [&](const Ranking& other) {
      return other.group == each.group && other.cases.front().scores.size() == each.scores.size();
    });
    if (ranking == all.end()) ranking = all.insert(ranking, {each.group});
    ranking->cases.push_back(each);
  }
  for (Ranking& ranking : all) tally(ranking);
  return all;
}

std::vector<std::string> troubles(const Dataset& study) {
  std::vector<std::string> sentences;
  for (const Part& part : study.parts) {
    const Json score = object_from(part.attributes);
    const auto text = [&](const char* name) { return score.at(name).get<std::string>(); };
    if (text("status") == "optimal") continue;
    const Surface& surface = part.surface;
    sentences.push_back(fmt::format("{} {}, ages {}, years {}, {} with weights {}: {}",
                                    surface.population, to_string(surface.sex),
                                    to_string(surface.grid.ages), to_string(surface.grid.years),
                                    text("method"), text("weights"),
                                    text("failure").empty() ? "a fit stopped short of the optimum"
                                                            : "failed: " + text("failure")));
  }
  return sentences;
}

Difference paired_difference(const Ranking& ranking, std::size_t first, std::size_t second) {
  const auto count = static_cast<double>(ranking.cases.size());
  const double mean = ranking.standings[first].mae - ranking.standings[second].mae;
  double squares = 0;
  for (const Case& each : ranking.cases)
    squares += std::pow(each.scores[first].mae - each.scores[second].mae - mean, 2);
  return {mean, std::sqrt(squares / (count - 1) / count)};
}

}  // namespace marzipan::validate
