#include "solve/analysis.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "core/cancel.hpp"
#include "core/parallel.hpp"
#include "solve/cholmod_handles.hpp"
#include "solve/dissection.hpp"
#include "solve/graph.hpp"

namespace marzipan::solve {
namespace {

constexpr int kPanelWidth = 48;
static_assert(kPanelWidth <= Analysis::kWidest);

// Merging columns into a panel stores some zeros, to gain longer inner loops. Up to nrelax[0] are
// always merged, up to nrelax[1] if less than zrelax[0] would be zeros, and so on.
void set_merging(cholmod_common& common, int padding) {
  common.nrelax[0] = std::max(2, padding);
  common.nrelax[1] = std::max(8, 2 * padding);
  common.nrelax[2] = std::max(16, 3 * padding);
  common.zrelax[0] = 0.25;
  common.zrelax[1] = 0.1;
  common.zrelax[2] = 0.03;
}

// The supernodes of the factor, by the order given, or with none by CHOLMOD's own.
struct Symbolic {
  Symbolic(Graph& graph, std::vector<int> order, int padding) {
    cholmod_sparse pattern{};
    pattern.nrow = pattern.ncol = graph.size();
    pattern.nzmax = graph.neighbours.size();
    pattern.p = graph.starts.data();
    pattern.i = graph.neighbours.data();
    pattern.stype = 1;
    pattern.itype = CHOLMOD_INT;
    pattern.xtype = CHOLMOD_PATTERN;
    pattern.sorted = pattern.packed = 1;

    set_merging(*cholmod.get(), padding);
    cholmod->supernodal = CHOLMOD_SUPERNODAL;
    if (!order.empty()) {
      cholmod->nmethods = 1;
      cholmod->method[0].ordering = CHOLMOD_GIVEN;
    }
    stop_if_cancelled();  // for CHOLMOD cannot be stopped
    factor = cholmod.own(cholmod_analyze_p(&pattern, order.empty() ? nullptr : order.data(),
                                           nullptr, 0, cholmod.get()));
    flops = cholmod->fl;
    stop_if_cancelled();
  }

  Cholmod cholmod;
  Cholmod::Owner<cholmod_factor> factor;
  double flops = 0;
};

// Favouring diagonal cuts is best for a plain surface, and straight ones for one full of ridges.
// Trying both pays when there are many factorisations, or large ones.
std::unique_ptr<Symbolic> find_supernodes(const Rows& rows, const Analysis::Options& options) {
  constexpr std::array kDiagonalPrices{0.85, 1.3};
  Graph graph(rows);
  if (rows.sites.empty() && options.kept == 0)
    return std::make_unique<Symbolic>(graph, std::vector<int>(), options.padding);
  std::array<std::unique_ptr<Symbolic>, 2> tried;
  const auto attempt = [&](std::size_t which, int) {
    tried[which] = std::make_unique<Symbolic>(
        graph, dissect(graph, rows.sites, options.kept, kDiagonalPrices[which]), options.padding);
  };
  parallel_for(options.threads > 1 ? 2 : 1, options.threads, attempt);
  if (!options.thorough && tried[0]->flops < 5e8) return std::move(tried[0]);
  if (!tried[1]) attempt(1, 0);
  return std::move(tried[tried[1]->flops < tried[0]->flops ? 1 : 0]);
}

int round_up(int value, int step) { return (value + step - 1) / step * step; }

// Sorts what `produce(emit)` emits by panel, keeping the order, and points each panel at its own.
template <class Item, class Produce>
void share_out(std::vector<Panel>& panels, std::span<const Item> Panel::*share,
               std::vector<Item>& items, const Produce& produce) {
  std::vector<std::size_t> next(panels.size() + 1, 0);
  produce([&](int panel, const Item&) { ++next[panel + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  items.resize(next.back());
  for (std::size_t panel = 0; panel < panels.size(); ++panel) {
    panels[panel].*share = {items.data() + next[panel], items.data() + next[panel + 1]};
  }
  produce([&](int panel, const Item& item) { items[next[panel]++] = item; });
}

}  // namespace

Analysis::Analysis(const Rows& original, const Options& options) {
  if (original.unknowns > 0) find_panels(original, options);

  std::vector<int> rank(order.size());
  for (int k = 0; k < original.unknowns; ++k) rank[order[k]] = k;
  rows = {original.unknowns, original.starts, original.terms, {}};
  for (Term& term : rows.terms) term.unknown = rank[term.unknown];
  stop_if_cancelled();
  parallel_for(2, options.threads,
               [&](std::size_t job, int) { job == 0 ? list_summands() : list_updates(); });
}

// CHOLMOD may have moved kept unknowns among the rest. None is a descendant of one that is not
// kept, so they can all go back to the end, where they make one dense supernode.
void Analysis::find_panels(const Rows& original, const Options& options) {
  const auto symbolic = find_supernodes(original, options);
  const cholmod_factor& factor = *symbolic->factor;
  const auto* permutation = static_cast<const int*>(factor.Perm);
  const auto* first_column = static_cast<const int*>(factor.super);
  const auto* first_row = static_cast<const int*>(factor.pi);
  const int first_kept = original.unknowns - options.kept;
  flops = symbolic->flops;

  std::vector<int> place(permutation, permutation + original.unknowns);
  order.resize(place.size());
  for (int next = 0; int& each : place) {
    const int unknown = each;
    if (unknown < first_kept) each = next++;
    order[each] = unknown;
  }
  panel_rows_.resize(first_row[factor.nsuper] + options.kept);
  const std::span all(panel_rows_);
  std::ranges::transform(std::span(static_cast<const int*>(factor.s), first_row[factor.nsuper]),
                         all.begin(), [&](int row) { return place[row]; });
  for (std::size_t node = 0; node < factor.nsuper; ++node) {
    const std::span own = all.subspan(first_row[node], first_row[node + 1] - first_row[node]);
    const auto columns =
        std::ranges::count_if(own.first(first_column[node + 1] - first_column[node]),
                              [&](int row) { return row < first_kept; });
    if (!std::ranges::is_sorted(own)) std::ranges::sort(own);
    add_panels(own, static_cast<int>(columns), options.padding, false);
  }
  std::iota(all.end() - options.kept, all.end(), first_kept);
  add_panels(all.last(options.kept), options.kept, options.padding, true);
}

// A wide supernode is cut into several panels, so that the one being updated stays in cache.
void Analysis::add_panels(std::span<const int> supernode, int columns, int padding, bool is_kept) {
  for (int done = 0; done < columns; done += kPanelWidth) {
    Panel& panel = panels.emplace_back();
    panel.first_column = supernode[done];
    panel.width = std::min(kPanelWidth, columns - done);
    panel.stride = round_up(panel.width, padding);
    panel.is_kept = is_kept;
    panel.offset = entries;
    panel.rows = supernode.subspan(done);
    entries += panel.rows.size() * panel.stride;
    panel_of.insert(panel_of.end(), panel.width, static_cast<int>(panels.size()) - 1);
  }
}

void Analysis::list_updates() {
  share_out(panels, &Panel::updates, updates_, [&](const auto& emit) {
    for (int source = 0; source < static_cast<int>(panels.size()); ++source) {
      const Panel& panel = panels[source];
      if (panel.is_kept) break;
      for (int first = panel.width, last = first; first < panel.height(); first = last) {
        const int target = panel_of[panel.rows[first]];
        while (last < panel.height() && panel_of[panel.rows[last]] == target) ++last;
        emit(target, Update{source, first, last});
      }
    }
  });
}

void Analysis::list_summands() {
  // At first `entry` holds the row of L times kWidest, plus the column within the panel.
  share_out(panels, &Panel::summands, summands_, [&](const auto& emit) {
    for (int row = 0; row < rows.size(); ++row) {
      stop_if_cancelled();
      for (const Term& column : rows[row]) {
        const int panel = panel_of[column.unknown];
        const int within_panel = column.unknown - panels[panel].first_column;
        for (const Term& other : rows[row]) {
          if (other.unknown < column.unknown) continue;
          emit(panel,
               Summand{other.unknown * kWidest + within_panel, row, column.value * other.value});
        }
      }
    }
  });
  std::vector<int> position(rows.unknowns);
  auto summand = summands_.begin();
  for (const Panel& panel : panels) {
    for (int i = 0; i < panel.height(); ++i) position[panel.rows[i]] = i * panel.stride;
    for (std::size_t i = 0; i < panel.summands.size(); ++i, ++summand) {
      summand->entry = position[summand->entry / kWidest] + summand->entry % kWidest;
    }
  }
}

}  // namespace marzipan::solve
