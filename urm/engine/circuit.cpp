#include "urm/engine/circuit.hpp"

#include <algorithm>

namespace urm {
namespace {

constexpr std::size_t kMostLegs = 8;

// How many blocks lead back to `head`, or 0.
std::size_t count_legs(std::span<const Block> blocks, BlockId head) {
  BlockId at = head;
  for (std::size_t legs = 1; legs <= kMostLegs; ++legs) {
    const Block& block = blocks[at];
    if (block.exit != Exit::branch ||
        std::any_of(block.moves.begin(), block.moves.end(),
                    [](const Move& move) { return move.from != move.to; })) {
      return 0;
    }
    at = block.next[0];
    if (at == head) {
      return legs;
    }
  }
  return 0;
}

}  // namespace

Circuit::Circuit(const Flow& flow, BlockId head) {
  const std::size_t count = count_legs(flow.blocks(), head);
  for (BlockId at = head; legs_.size() < count; at = flow.blocks()[at].next[0]) {
    const Block& block = flow.blocks()[at];
    Leg& leg = legs_.emplace_back(Leg{&block, 0, 0, 0, 0});
    leg.left_offset = added(block.left);
    leg.right_offset = added(block.right);
    steps_ += block.steps;
  }
  for (Leg& leg : legs_) {
    leg.left_drift = added(leg.block->left);
    leg.right_drift = added(leg.block->right);
  }
}

// By the legs so far.
std::uint64_t Circuit::added(Cell cell) const {
  std::uint64_t sum = 0;
  for (const Leg& leg : legs_) {
    for (const Move& move : leg.block->moves) {
      sum += move.to == cell ? move.add : 0;
    }
  }
  return sum;
}

void Circuit::run(std::uint64_t* cells, std::uint64_t rounds, Guess* guesses) const {
  const std::size_t count = legs_.size();
  for (std::size_t index = 0; index < count; ++index) {
    const Leg leg = legs_[index];
    Guess guess{cells[leg.block->left] + leg.left_offset,
                cells[leg.block->right] + leg.right_offset, leg.block};
    for (std::size_t place = index; place < rounds * count; place += count) {
      guesses[place] = guess;
      guess.left += leg.left_drift;
      guess.right += leg.right_drift;
    }
  }
  for (const Leg& leg : legs_) {
    for (const Move& move : leg.block->moves) {
      cells[move.to] += rounds * move.add;
    }
  }
}

}  // namespace urm
