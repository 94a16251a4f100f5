#include "solve/row_blocks.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/parallel.hpp"
#include "solve/stopping.hpp"

namespace marzipan::solve {
namespace {

constexpr int kMostRowsUncut = 30'000;
constexpr int kShortestBlock = 2048;
constexpr int kMostBlocks = 1024;
constexpr int kSharedStages = 64;  // a block that fits in none of these has one to itself

}  // namespace

RowBlocks::RowBlocks(const Rows& rows)
    : rows_(rows.size()),
      length_(rows_ <= kMostRowsUncut ? kMostRowsUncut
                                      : std::max(kShortestBlock, rows_ / kMostBlocks + 1)),
      count_(std::max((rows_ + length_ - 1) / length_, 1)),
      stages_(kSharedStages) {
  std::vector<std::uint64_t> stages_of(rows.unknowns, 0);  // a bit for each
  for (int block = 0; block < count_; ++block) {
    const std::span terms(rows.terms.data() + rows.starts[block * length_],
                          rows.terms.data() + rows.starts[std::min((block + 1) * length_, rows_)]);
    std::uint64_t taken = 0;
    for (const Term& term : terms) taken |= stages_of[term.unknown];
    const int stage = std::countr_one(taken);
    if (stage == kSharedStages) {
      stages_.push_back({block});
      continue;
    }
    stages_[stage].push_back(block);
    for (const Term& term : terms) stages_of[term.unknown] |= std::uint64_t{1} << stage;
  }
  std::erase(stages_, std::vector<int>());
}

void RowBlocks::run(int threads, const std::function<void(int, int, int)>& pass) const {
  for (const std::vector<int>& stage : stages_) {
    parallel_for(stage.size(), threads, [&](std::size_t turn, int) {
      const FlushDenormals flush;
      const int block = stage[turn];
      pass(block, block * length_, std::min((block + 1) * length_, rows_));
    });
  }
}

}  // namespace marzipan::solve
