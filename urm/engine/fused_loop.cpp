#include "urm/engine/fused_loop.hpp"

#include <algorithm>
#include <bit>

namespace urm {

std::uint64_t FusedLoop::added_gap(const Test& test) const {
  std::uint64_t gap = 0;
  for (const Move& move : moves_) {
    gap += move.to == test.left ? move.add : 0;
    gap -= move.to == test.right ? move.add : 0;
  }
  return gap;
}

// Adds the block `from`, and tries to get back to `head`, falling through where it can.
bool FusedLoop::extend(const Flow& flow, BlockId head, BlockId from, std::size_t blocks) {
  if (blocks > 0 && from == head) {
    for (Test& test : falling_) {
      test.drift = added_gap(test);
    }
    return std::all_of(taken_.begin(), taken_.end(),
                       [&](const Test& test) { return added_gap(test) == 0; });
  }
  const Block& block = flow.blocks()[from];
  if (blocks == kMostBlocks || block.exit != Exit::branch ||
      std::any_of(block.moves.begin(), block.moves.end(),
                  [](const Move& move) { return move.from != move.to; })) {
    return false;
  }
  for (const bool taken : {false, true}) {
    FusedLoop longer = *this;
    longer.moves_.insert(longer.moves_.end(), block.moves.begin(), block.moves.end());
    longer.steps_ += block.steps;
    Test test{block.left, block.right, 0, 0};
    test.offset = longer.added_gap(test);
    (taken ? longer.taken_ : longer.falling_).push_back(test);
    if (longer.extend(flow, head, block.next[taken ? 1 : 0], blocks + 1)) {
      *this = std::move(longer);
      return true;
    }
  }
  return false;
}

std::optional<FusedLoop> FusedLoop::find(const Flow& flow, BlockId head) {
  FusedLoop loop;
  return loop.extend(flow, head, head, 0) && !loop.falling_.empty() ? std::optional(loop)
                                                                    : std::nullopt;
}

template <std::size_t Count>
std::uint64_t FusedLoop::count_rounds(const std::uint64_t* cells, std::uint64_t most) const {
  std::array<std::uint64_t, Count> gaps{};
  std::array<std::uint64_t, Count> drifts{};
  for (std::size_t index = 0; index < Count; ++index) {
    gaps[index] = falling_[index].gap(cells);
    drifts[index] = falling_[index].drift;
  }
  for (std::uint64_t rounds = 0; rounds < most; ++rounds) {
#pragma GCC unroll 4
    for (std::size_t index = 0; index < Count; ++index) {
      if (gaps[index] == 0) {
        return rounds;
      }
      gaps[index] += drifts[index];
    }
  }
  return most;
}

std::uint64_t FusedLoop::run(std::uint64_t* cells, std::uint64_t budget) const {
  for (const Test& test : taken_) {
    if (test.gap(cells) != 0) {
      return 0;
    }
  }
  // A shift is cheaper than a division, and the caller steps whatever is left of the budget.
  const std::uint64_t most = budget >> std::bit_width(steps_);
  const std::uint64_t rounds = falling_.size() == 1   ? count_rounds<1>(cells, most)
                               : falling_.size() == 2 ? count_rounds<2>(cells, most)
                               : falling_.size() == 3 ? count_rounds<3>(cells, most)
                                                      : count_rounds<4>(cells, most);
  for (const Move& move : moves_) {
    cells[move.to] += rounds * move.add;
  }
  return rounds * steps_;
}

}  // namespace urm
