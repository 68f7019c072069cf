// The recent run as a list of items, each a block or a whole leap, and where it repeats itself.
//
// After the items a b c b c, the list ends in b c twice, and 2 is offered as a period. A rolling
// hash compares the two halves at once. If those rounds are leapt, they become one item L, and then
// a L d a L d offers the loop around them.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "loops/names.hpp"

namespace loops {

// Twice a block's number plus the way it was left; or, from twice the number of blocks on, a loop.
using Item = std::uint32_t;

class History {
 public:
  explicit History(const Flow& flow)
      : flow_(flow), first_loop_(static_cast<Item>(2 * flow.blocks().size())) {}

  // Forgets the list, and starts again from these cells. Loops keep their items.
  void restart(std::span<const Value> cells);
  // About the bytes that the loops take. They may be forgotten just before a restart.
  [[nodiscard]] std::size_t loop_bytes() const { return loop_bytes_; }
  void forget_loops();

  static Item item(BlockId block, std::uint8_t way) { return 2 * block + way; }
  [[nodiscard]] bool is_loop(Item item) const { return item >= first_loop_; }
  // The items of one round of a loop.
  [[nodiscard]] std::span<const Item> round(Item loop) const {
    return *rounds_[loop - first_loop_];
  }

  // Equal rounds make equal items.
  Item loop_of(std::span<const Item> round);

  void add_block(BlockId block, std::uint8_t way);
  // `cells` are those after it.
  void add_leap(Item loop, const Value& steps, std::span<const Value> cells);

  // Whether the run would now go twice round the first innermost loop of `round`, by the ways that
  // lead there. It is a quick look at the cells' lowest words. Each block costs one unit.
  bool goes_on_with(std::span<const Item> round, Budget& budget);

  struct Repeat {
    std::size_t period;
    // The same for a round, its rotations and its repetitions: the mean of its items' weights.
    std::uint64_t kin;
  };

  // The periods with which the list ends in the same sequence twice, the shortest first. Unless
  // that has a loop in it, both times added the same to the cells, as far as a fingerprint shows.
  const std::vector<Repeat>& repeats();

  [[nodiscard]] std::span<const Item> last(std::size_t count) const {
    return std::span(items_).last(count);
  }

  // The steps since the list began to repeat `round`, with which it ends if it ever did.
  [[nodiscard]] Value steps_repeating(std::span<const Item> round) const;

 private:
  struct Entry {
    std::uint64_t hash;         // Of the list up to and with this item.
    std::uint64_t power;        // The hash's base, to the power of the list's length there.
    std::uint64_t weight;       // The sum of its items' weights.
    std::size_t earlier;        // The length of the list at the last equal item, or 0.
    std::uint64_t fingerprint;  // Of the cells after it. It is linear, modulo 2^64.
  };

  void add(Item item);
  bool tries(Item item);
  void set_residue(Cell cell, std::uint64_t residue);
  void set_residues(std::span<const Value> cells);
  [[nodiscard]] std::uint64_t hash(std::size_t from, std::size_t to) const;

  const Flow& flow_;
  Item first_loop_;
  std::vector<std::uint64_t> residues_;                      // Of the cells.
  std::vector<std::pair<Cell, std::uint64_t>> overwritten_;  // By a look ahead.
  std::uint64_t fingerprint_ = 0;
  std::vector<Item> items_;
  std::vector<Entry> entries_;       // For each length of the list.
  std::vector<std::size_t> latest_;  // For each item, as `earlier` is.
  std::size_t latest_loop_ = 0;      // The same for any loop.
  std::vector<Value> leap_steps_;
  std::map<std::vector<Item>, Item> loops_;
  std::vector<const std::vector<Item>*> rounds_;
  std::size_t loop_bytes_ = 0;
  std::vector<Repeat> repeats_;
};

}  // namespace loops
