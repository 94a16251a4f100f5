#include "solve/analysis.hpp"

#include <algorithm>
#include <numeric>

#include "core/cancel.hpp"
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

struct Symbolic {
  Cholmod::Owner<cholmod_factor> factor;
  double flops;
};

Symbolic find_supernodes(const Rows& rows, bool thorough, Cholmod& cholmod) {
  Graph graph(rows);
  cholmod_sparse pattern{};
  pattern.nrow = pattern.ncol = graph.size();
  pattern.nzmax = graph.neighbours.size();
  pattern.p = graph.starts.data();
  pattern.i = graph.neighbours.data();
  pattern.stype = 1;
  pattern.itype = CHOLMOD_INT;
  pattern.xtype = CHOLMOD_PATTERN;
  pattern.sorted = pattern.packed = 1;

  cholmod->supernodal = CHOLMOD_SUPERNODAL;
  if (rows.sites.empty())
    return {cholmod.own(cholmod_analyze(&pattern, cholmod.get())), cholmod->fl};

  cholmod->nmethods = 1;
  cholmod->method[0].ordering = CHOLMOD_GIVEN;
  const auto dissected = [&](double diagonal_price) {
    std::vector<int> order = dissect(graph, rows.sites, diagonal_price);
    return Symbolic{
        cholmod.own(cholmod_analyze_p(&pattern, order.data(), nullptr, 0, cholmod.get())),
        cholmod->fl};
  };
  // Favouring diagonal cuts is best for a plain surface, and straight ones for one full of ridges.
  // Trying both pays when there are many factorisations, or large ones.
  Symbolic diagonal = dissected(0.85);
  if (!thorough && diagonal.flops < 5e8) return diagonal;
  Symbolic straight = dissected(1.3);
  return straight.flops < diagonal.flops ? std::move(straight) : std::move(diagonal);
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

Analysis::Analysis(const Rows& original, int padding, bool thorough) {
  find_panels(original, padding, thorough);

  std::vector<int> rank(order.size());
  for (int k = 0; k < original.unknowns; ++k) rank[order[k]] = k;
  rows = {original.unknowns, original.starts, original.terms, {}};
  for (Term& term : rows.terms) term.unknown = rank[term.unknown];

  std::vector<int> panel_of;
  for (std::size_t panel = 0; panel < panels.size(); ++panel) {
    panel_of.insert(panel_of.end(), panels[panel].width, static_cast<int>(panel));
  }
  stop_if_cancelled();
  list_updates(panel_of);
  list_summands(panel_of);
}

// A wide supernode is cut into several panels, so that the one being updated stays in cache.
void Analysis::find_panels(const Rows& original, int padding, bool thorough) {
  Cholmod cholmod;
  set_merging(*cholmod.get(), padding);
  const auto [symbolic, work] = find_supernodes(original, thorough, cholmod);
  const auto* permutation = static_cast<const int*>(symbolic->Perm);
  const auto* first_column = static_cast<const int*>(symbolic->super);
  const auto* first_row = static_cast<const int*>(symbolic->pi);
  const auto* row_list = static_cast<const int*>(symbolic->s);
  order.assign(permutation, permutation + original.unknowns);
  panel_rows_.assign(row_list, row_list + first_row[symbolic->nsuper]);
  flops = work;

  for (std::size_t node = 0; node < symbolic->nsuper; ++node) {
    const int columns = first_column[node + 1] - first_column[node];
    for (int done = 0; done < columns; done += kPanelWidth) {
      Panel& panel = panels.emplace_back();
      panel.first_column = first_column[node] + done;
      panel.width = std::min(kPanelWidth, columns - done);
      panel.stride = round_up(panel.width, padding);
      panel.offset = entries;
      panel.rows = {panel_rows_.data() + first_row[node] + done,
                    panel_rows_.data() + first_row[node + 1]};
      entries += panel.rows.size() * panel.stride;
    }
  }
}

void Analysis::list_updates(const std::vector<int>& panel_of) {
  share_out(panels, &Panel::updates, updates_, [&](const auto& emit) {
    for (int source = 0; source < static_cast<int>(panels.size()); ++source) {
      const Panel& panel = panels[source];
      for (int first = panel.width, last = first; first < panel.height(); first = last) {
        const int target = panel_of[panel.rows[first]];
        while (last < panel.height() && panel_of[panel.rows[last]] == target) ++last;
        emit(target, Update{source, first, last});
      }
    }
  });
}

void Analysis::list_summands(const std::vector<int>& panel_of) {
  // At first `entry` holds the row of L times kWidest, plus the column within the panel.
  share_out(panels, &Panel::summands, summands_, [&](const auto& emit) {
    for (int row = 0; row < rows.size(); ++row) {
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
