#include "summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "console.hpp"
#include "core/surface.hpp"
#include "model.hpp"
#include "smooth/method.hpp"
#include "smooth/strongest.hpp"

namespace marzipan::cli {
namespace {

constexpr std::size_t kWidth = 80;
constexpr std::size_t kFilesShown = 4;
constexpr std::size_t kRidgesShown = 5;

void print_strongest(std::string_view title, const std::vector<Ridge>& ridges) {
  std::vector<std::string> items;
  items.reserve(ridges.size());
  for (const Ridge& ridge : ridges) {
    items.push_back(fmt::format("{} {:+.3f}", ridge.year, ridge.mean));
  }
  if (items.empty()) items.emplace_back("none stands clear of its noise");
  print_row(title, items);
}

std::string dashed(Range range) {
  return range.size() == 1 ? std::to_string(range.first)
                           : fmt::format("{}-{}", range.first, range.last);
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void print_row(std::string_view title, const std::vector<std::string>& items) {
  if (items.empty()) return;
  std::string line = fmt::format("  {:<9}{}", title, items.front());
  for (std::size_t i = 1; i < items.size(); ++i) {
    line += ',';
    if (line.size() + 1 + items[i].size() >= kWidth) {
      print_line(line);
      line = fmt::format("  {:<8}", "");
    }
    line += ' ' + items[i];
  }
  print_line(line);
}

void print_files(const std::vector<std::filesystem::path>& files) {
  std::string line = "Read";
  for (std::size_t i = 0; i < std::min(files.size(), kFilesShown); ++i) {
    line += (i == 0 ? " " : ", ") + files[i].string();
  }
  if (files.size() > kFilesShown) line += fmt::format(" and {} more", files.size() - kFilesShown);
  print_line(line);
}

void print_heading(const Surface& surface, const std::vector<CellKind>& kind,
                   const Settings& settings) {
  const auto& [ages, years] = surface.grid;
  print_line();
  print_line(fmt::format("{}, ages {}-{}{}, years {}-{}", label(surface), ages.first, ages.last,
                         surface.last_age_is_open ? "+" : "", years.first, years.last));
  print_row("cells",
            {fmt::format("{} in all", kind.size()),
             fmt::format("{} missing", std::ranges::count(kind, CellKind::missing)),
             fmt::format("{} with no deaths", std::ranges::count(kind, CellKind::zero_deaths))});
  std::vector<std::string> method{settings.method};
  if (find_method(settings.method).takes_weights())
    method.emplace_back(settings.weights == Weights::none ? "unweighted" : "Poisson weights");
  print_row("method", method);
}

void print_parameters(const Parameters& parameters, const Settings& settings) {
  std::vector<std::pair<std::string, double>> ordered(parameters.begin(), parameters.end());
  std::ranges::stable_sort(ordered, {}, [](const auto& parameter) {
    return std::ranges::find(kPenaltyNames, parameter.first);
  });
  std::vector<std::string> tuned;
  std::vector<std::string> fixed;
  for (const auto& [name, value] : ordered) {
    if (settings.fixed.contains(name) || name == "monotone_from") {
      fixed.push_back(fmt::format("{} {}", name, value));
    } else {
      tuned.push_back(fmt::format("{} {:.3g}", name, value));
    }
  }
  print_row("tuned", tuned);
  print_row("fixed", fixed);
}

void print_ridges(const Surface& surface, const Fit& fit) {
  if (fit.cohorts.empty() && fit.periods.empty()) {
    print_row("ridges", {"none"});
    return;
  }
  print_row("ridges", {fmt::format("{} and {}; the strongest, with mean effects:",
                                   counted(fit.cohorts.size(), "cohort"),
                                   counted(fit.periods.size(), "year"))});
  if (!fit.cohorts.empty())
    print_strongest("cohorts", strongest_cohorts(surface, fit, kRidgesShown));
  if (!fit.periods.empty()) print_strongest("years", strongest_periods(surface, fit, kRidgesShown));
}

void print_safeguards(const Fit& fit, const Settings& settings) {
  if (fit.safeguarded.empty())
    print_row("guards",
              {settings.safeguards == Safeguards::on ? "safeguards on, and none was needed"
                                                     : "safeguards off"});
  std::string_view title = "guards";
  std::vector<std::string> shocks;
  for (auto [name, ages, years, cells] : fit.safeguarded) {
    if (name == "shock") {
      shocks.push_back((shocks.empty() ? "shocks: " : "") + dashed(years));
      continue;
    }
    std::ranges::replace(name, '_', ' ');
    print_row(std::exchange(title, ""),
              {fmt::format("{}: {} within ages {}", name, counted(cells, "cell"), dashed(ages)),
               "years " + dashed(years)});
  }
  print_row(title, shocks);
}

void print_checks(const Fit& fit) {
  std::vector<std::string> items;
  for (const auto& [ages, actual, expected] : fit.checks) {
    items.push_back(items.empty() ? fmt::format("actual/expected {:.3f}", actual / expected)
                                  : fmt::format("{}{}: {:.2f}", items.size() == 1 ? "by age " : "",
                                                dashed(ages), actual / expected));
  }
  if (items.empty()) items.emplace_back("could not check them, with rates alone");
  print_row("deaths", items);
}

}  // namespace marzipan::cli
