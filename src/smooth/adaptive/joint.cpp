#include "smooth/adaptive/joint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <set>
#include <utility>

#include "core/surface.hpp"
#include "marzipan/error.hpp"
#include "smooth/adaptive/departures.hpp"
#include "smooth/standard.hpp"

namespace marzipan::adaptive {
namespace {

Range span(Range a, Range b) { return {std::min(a.first, b.first), std::max(a.last, b.last)}; }

Observations widened(const Observations& own, const Grid& grid) {
  const std::vector unknown(grid.size(), kMissing);
  Observations all{
      grid,      std::vector(grid.size(), CellKind::missing), unknown, unknown, unknown, false,
      own.counts};
  for (std::size_t from = 0; const std::size_t cell : cells_in(own.grid, grid)) {
    all.kind[cell] = own.kind[from];
    all.value[cell] = own.value[from];
    all.deaths[cell] = own.deaths[from];
    all.exposure[cell] = own.exposure[from++];
  }
  return all;
}

// Roughly, for the finding of shocks.
Observations pooled(const std::vector<Observations>& populations,
                    std::span<const std::size_t> members) {
  const Grid& grid = populations.front().grid;
  const std::vector zeros(grid.size(), 0.0);
  Observations sum{grid, std::vector(grid.size(), CellKind::missing), zeros, zeros, zeros};
  for (const std::size_t member : members) {
    const Observations cells = populations[member].completed(standard_log_rates(grid));
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
      if (cells.kind[cell] == CellKind::missing) continue;
      sum.deaths[cell] += cells.deaths[cell];
      sum.exposure[cell] += cells.exposure[cell];
      sum.kind[cell] = sum.deaths[cell] > 0 ? CellKind::observed : CellKind::zero_deaths;
      sum.value[cell] = std::log(sum.deaths[cell] / sum.exposure[cell]);
    }
  }
  return sum;
}

// The sexes, and then the populations of each; or just one of those, if it tells them all apart.
std::vector<std::vector<Unit>> layers_of(const std::vector<Member>& members) {
  std::map<Sex, Unit> by_sex;
  std::map<std::string, std::set<Sex>> sexes;
  std::vector<Unit> each;
  for (const auto& [population, sex, cells] : members) {
    by_sex[sex].members.push_back(each.size());
    each.push_back({{each.size()}});
    sexes[population].insert(sex);
    if (sexes[population].size() == 1 || !sexes[population].contains(Sex::total)) continue;
    throw InputError(
        "[[joint]] would count deaths twice, as the total includes each sex; choose female and "
        "male, or the total, with [[sex]]");
  }
  if (by_sex.size() == 1 || by_sex.size() == members.size()) return {each};
  std::vector<Unit> of_sexes;
  for (const auto& [sex, unit] : by_sex) {
    of_sexes.push_back(unit);
    for (const std::size_t member : unit.members) each[member].parent = static_cast<int>(sex);
  }
  return {of_sexes, each};
}

// A fit keeps the grid of all, and then for each layer: its detail, its weight, and the number of
// its variances, before those.
void save_layer(Detail detail, double weight, Variances& variances, std::vector<double>& saved) {
  const std::vector<double> values = variances.saved();
  saved.insert(saved.end(),
               {static_cast<double>(detail), weight, static_cast<double>(values.size())});
  saved.insert(saved.end(), values.begin(), values.end());
}

class Joint {
 public:
  Joint(std::vector<Observations> populations, const std::vector<std::vector<Unit>>& layers,
        const Settings& settings, int threads)
      : populations_(std::move(populations)),
        blocks_(populations_),
        allowed_(allowed_ridges(blocks_.grid(), settings, warnings_)),
        log_rates_(populations_.size(), std::vector(blocks_.grid().size(), 0.0)),
        shared_(blocks_, Detail::full, all_data(), threads),
        variances_(shared_.design, allowed_) {
    for (const std::vector<Unit>& units : layers)
      layers_.emplace_back(blocks_, populations_, units, allowed_, threads);
    if (settings.safeguards == Safeguards::on) find_shocks();
  }

  void settle(const Execution& execution) {
    const auto step = [&] {
      double moved = 0;
      with_shared([&] { moved = shared_.posterior.step(variances_); });
      for (Departures& layer : layers_) moved = std::max(moved, layer.step(log_rates_));
      return moved;
    };
    const auto improve = [&](double stride) {
      variances_.update(shared_.design.steps(), shared_.posterior.findings(variances_), stride);
      for (Departures& layer : layers_) layer.improve(stride);
    };
    for (const auto& warning : {estimate(step, improve, kSettled, execution),
                                dispersion_warning(populations_, variances_)}) {
      if (warning) warnings_.push_back(*warning);
    }
  }

  // Gives each choice its parameters, and returns the fits to those windows.
  std::vector<Fit> fits(const std::vector<Grid>& windows, std::vector<Choice>& choices) {
    const auto& [ages, years] = blocks_.grid();
    std::vector<Moments> moments;
    with_shared(
        [&] { moments.assign(windows.size(), Mode(shared_.posterior, variances_).moments()); });
    std::vector saved(windows.size(), std::vector<double>{1.0 * ages.first, 1.0 * ages.last,
                                                          1.0 * years.first, 1.0 * years.last});
    const std::vector<double> weights = shared_weights();
    for (std::size_t member = 0; member < windows.size(); ++member) {
      save_layer(Detail::full, weights[member], variances_, saved[member]);
      choices[member].parameters = variances_.parameters();
      choices[member].safeguarded = shocks_;
      std::ranges::copy(warnings_, std::back_inserter(choices[member].warnings));
    }
    for (Departures& layer : layers_) {
      const std::string prefix = &layer == &layers_.back() ? "own_" : "sex_";
      const std::vector<Moments> by_unit = layer.moments(log_rates_);
      for (std::size_t unit = 0; unit < by_unit.size(); ++unit) {
        for (const std::size_t member : layer.units()[unit].members) {
          moments[member].add(by_unit[unit]);
          save_layer(layer.detail(), layer.weight_of(unit, member), layer.variances(unit),
                     saved[member]);
          for (const auto& [name, value] : layer.variances(unit).parameters()) {
            if (name.starts_with("sd_")) choices[member].parameters[prefix + name] = value;
          }
        }
      }
    }
    std::vector<Fit> all;
    for (std::size_t member = 0; member < windows.size(); ++member) {
      all.push_back(std::exchange(moments[member], {}).fit(blocks_.grid(), windows[member]));
      all.back().variances = std::move(saved[member]);
    }
    return all;
  }

 private:
  std::vector<Datum> all_data() const {
    std::vector<Datum> data;
    for (std::size_t member = 0; member < populations_.size(); ++member)
      std::ranges::move(data_of(populations_[member], blocks_, log_rates_[member]),
                        std::back_inserter(data));
    return data;
  }

  // While `work` moves the shared surface, the log rates are without it.
  void with_shared(const std::function<void()>& work) {
    const auto change = [&](auto operation) {
      for (std::vector<double>& rates : log_rates_)
        std::ranges::transform(rates, shared_.point.log_rates, rates.begin(), operation);
    };
    if (shared_.posterior.has_stepped()) change(std::minus());
    shared_.likelihood = {blocks_, all_data()};
    work();
    change(std::plus());
  }

  std::vector<double> shared_weights() const {
    std::vector<double> weights;
    for (std::size_t member = 0; member < populations_.size(); ++member) {
      double& expected = weights.emplace_back(0);
      for (const Datum& datum : data_of(populations_[member], blocks_, log_rates_[member]))
        expected += datum.exposure;
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight = total / weight;
    return weights;
  }

  void find_shocks() {
    std::vector<std::size_t> all(populations_.size());
    std::iota(all.begin(), all.end(), 0);
    shocks_ = expect_shocks(pooled(populations_, all), allowed_, variances_);
    for (Departures& layer : layers_) {
      for (std::size_t unit = 0; unit < layer.units().size(); ++unit)
        expect_shocks(pooled(populations_, layer.units()[unit].members), allowed_,
                      layer.variances(unit));
    }
  }

  std::vector<Observations> populations_;  // on one grid
  Blocks blocks_;
  std::vector<std::string> warnings_;
  std::vector<bool> allowed_;
  Departures::LogRates log_rates_;
  Layer shared_;
  Variances variances_;
  std::deque<Departures> layers_;
  std::vector<Safeguarded> shocks_;
};

[[noreturn]] void refuse_variances() {
  throw InputError("the variances of this joint fit are damaged; make it again");
}

// Takes the next `count` of what a fit has saved.
std::span<const double> take_saved(std::span<const double>& saved, double count) {
  if (!(0 <= count && count <= static_cast<double>(saved.size()))) refuse_variances();
  return std::exchange(saved, saved.subspan(static_cast<std::size_t>(count)))
      .first(static_cast<std::size_t>(count));
}

Grid saved_grid(std::span<const double>& saved, const Grid& own) {
  const std::span ends = take_saved(saved, 4);
  if (!std::ranges::all_of(ends, [](double end) { return 0 <= end && end <= kLastYear; }))
    refuse_variances();
  const auto whole = [&](int k) { return static_cast<int>(ends[k]); };
  const Grid grid{span({whole(0), whole(1)}, own.ages), span({whole(2), whole(3)}, own.years)};
  check_size(grid);
  return grid;
}

// A layer's posterior, had it seen `weight` times the deaths that these log rates expect.
struct LikeLayer {
  LikeLayer(const Blocks& blocks, Detail detail, const std::vector<Datum>& data,
            const std::vector<bool>& allowed, std::span<const double> saved)
      : layer(blocks, detail, data, 1), variances(layer.design, allowed) {
    variances.restore(saved);
    mode.emplace(layer.posterior, variances);
  }

  Layer layer;
  Variances variances;
  std::optional<Mode> mode;
};

}  // namespace

std::vector<std::pair<Choice, Fit>> fit_jointly(const std::vector<Member>& members,
                                                const Settings& settings,
                                                const Execution& execution) {
  std::vector<Grid> windows;
  Grid grid = members.front().cells.grid;
  for (const Member& member : members) {
    const Grid& own = windows.emplace_back(member.cells.grid);
    grid = {span(grid.ages, own.ages), span(grid.years, own.years)};
  }
  check_size(grid);
  std::vector<Choice> choices(members.size());
  std::vector<Observations> populations;
  populations.reserve(members.size());
  for (const Member& member : members)
    populations.push_back(
        widened(usable(member.cells, settings, choices[populations.size()].warnings), grid));
  Joint joint(std::move(populations), layers_of(members), settings, execution.threads);
  joint.settle(execution.part(0, 0.85));
  execution.tell("fitting", 0.85);
  std::vector<std::pair<Choice, Fit>> results;
  for (Fit& fit : joint.fits(windows, choices))
    results.emplace_back(std::move(choices[results.size()]), std::move(fit));
  execution.tell("fitting", 1);
  return results;
}

void draw_joint_errors(const Surface& surface, const Settings& settings,
                       std::span<const double> saved, int count, std::uint64_t seed,
                       const TakeDraw& take) {
  std::vector<std::string> warnings;
  const Grid grid = saved_grid(saved, surface.grid);
  const Observations cells =
      widened(usable(observe(surface, settings, warnings), settings, warnings), grid);
  const Blocks blocks({&cells, 1});
  const std::vector<bool> allowed = allowed_ridges(grid, settings, warnings);
  std::vector<double> log_rates;  // near enough for the information
  std::deque<LikeLayer> layers;
  std::vector<double> variances(grid.size(), 0);
  while (!saved.empty()) {
    const std::span heading = take_saved(saved, 3);
    const std::span values = take_saved(saved, heading[2]);
    if (log_rates.empty())
      log_rates = LikeLayer(blocks, Detail::full, data_of(cells, blocks), allowed, values)
                      .layer.point.log_rates;
    const Detail detail = layers.empty() ? Detail::full
                          : heading[0] == static_cast<double>(Detail::departure)
                              ? Detail::departure
                              : Detail::coarse_departure;
    std::vector<Datum> data = data_of(cells, blocks, log_rates);
    std::vector<Datum> plain = data_of(cells, blocks);
    for (std::size_t k = 0; k < data.size(); ++k) {
      const double expected = data[k].exposure;
      if (layers.empty()) data[k] = std::move(plain[k]);
      data[k].least = data[k].most = expected;
      data[k].weight = heading[1];
    }
    const Moments moments =
        layers.emplace_back(blocks, detail, data, allowed, values).mode->moments();
    std::ranges::transform(variances, moments.variance, variances.begin(), std::plus());
  }
  if (layers.empty()) refuse_variances();
  std::mt19937_64 generator(seed);
  for (int k = 0; k < count; ++k) {
    std::vector<double> sums(grid.size(), 0);
    for (LikeLayer& layer : layers)
      std::ranges::transform(sums, layer.mode->draw(generator), sums.begin(), std::plus());
    for (std::size_t cell = 0; cell < sums.size(); ++cell) sums[cell] /= std::sqrt(variances[cell]);
    take(cut(sums, grid, surface.grid));
  }
}

}  // namespace marzipan::adaptive
