// A path through blocks that ends where it began, compiled so that many rounds run as one piece.
//
// A round makes each cell some cell plus a constant, and each of its Jumps compares two such terms.
// A path is unrolled until every cell that it copies from is one that it only adds to. From the
// second round on, each operand then moves by a fixed drift. So a round needs no stores: it is a
// few tests on gaps, and the cells are written once, at the end.
#pragma once

#include <optional>
#include <vector>

#include "urm/observer.hpp"

namespace urm {

struct Operands {
  std::uint64_t left;
  std::uint64_t right;
};

class Path {
 public:
  static constexpr std::size_t kMostBlocks = 512;

  // What the code says of one conditional Jump, which may run several times in a round.
  struct Jump {
    std::uint64_t instruction;
    std::uint32_t executed = 0;
    std::uint32_t taken = 0;
    std::uint32_t taken_since = 0;  // Jumps that are taken from its last turn to the round's end.
    std::int64_t drift = 0;         // What a round adds to the gap of its last turn.
    std::int64_t below = 0;         // How far the gaps of its other turns lie from that one.
    std::int64_t above = 0;
  };

  // The path that leaves `head` by these ways, unless it is too long or cannot go on repeating.
  static std::optional<Path> compile(const Flow& flow, BlockId head, Ways ways);

  // Of one round.
  [[nodiscard]] std::size_t length() const { return ways_.size(); }
  [[nodiscard]] std::span<const Block* const> blocks() const { return blocks_; }
  [[nodiscard]] Ways ways() const { return ways_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] std::uint64_t guesses() const { return guesses_; }
  [[nodiscard]] std::uint64_t taken() const { return taken_; }
  // In the order of their last turns.
  [[nodiscard]] std::span<const Jump> jumps() const { return jumps_; }

  // Copies out the operands of its tests, and compares nothing.
  [[nodiscard]] std::size_t tests() const { return tests_.size(); }
  void read(const std::uint64_t* cells, Operands* operands) const {
    for (const Test& test : tests_) {
      *operands++ = {cells[test.left], cells[test.right]};
    }
  }

  // Makes the tests of each round from `from` up to `to`, and returns the first round in which a
  // Jump leaves the path, or `to`.
  [[nodiscard]] std::uint64_t check(const Operands* operands, std::uint64_t from,
                                    std::uint64_t to) const;

  // Makes the moves of one round or more.
  void advance(std::uint64_t* cells, std::uint64_t rounds) const {
    for (const Write& write : writes_) {
      cells[write.to] = cells[write.from] + write.add + rounds * write.drift;
    }
  }

  // Copies out the cells that it writes, and puts them back.
  [[nodiscard]] std::size_t written() const { return writes_.size(); }
  void save(const std::uint64_t* cells, std::uint64_t* log) const;
  void restore(std::uint64_t* cells, const std::uint64_t* log) const;

  // The ways of so many rounds: written out, and shifted into a word of the most recent ways.
  void spell(std::uint8_t* ways, std::uint64_t rounds) const;
  [[nodiscard]] std::uint64_t after(std::uint64_t recent, std::uint64_t rounds) const {
    const std::uint64_t count = rounds * length();
    return count >= 64 ? last_ways_ : recent << count | (last_ways_ & ~(UINT64_MAX << count));
  }

 private:
  class Compiler;

  struct Write {
    Cell to;
    Cell from;
    std::uint64_t add;
    std::uint64_t drift;
  };

  // Whether `left - right + offset` is from 0 to `width`. Jumps that fall through on neighbouring
  // values of one gap so make one test.
  struct Test {
    Cell left;
    Cell right;
    bool inside;
    std::uint64_t offset;
    std::uint64_t width;
    std::uint64_t drift;

    [[nodiscard]] std::uint64_t gap(const Operands& operands, std::uint64_t round) const {
      return operands.left - operands.right + offset + round * drift;
    }
  };

  [[nodiscard]] bool all_hold(const Operands* operands, std::size_t from, std::size_t to) const;
  template <std::size_t Count>
  std::uint64_t go_round(const Operands* operands, std::size_t first, std::uint64_t from,
                         std::uint64_t to) const;

  std::vector<const Block*> blocks_;
  std::vector<std::uint8_t> ways_;
  std::uint64_t last_ways_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t guesses_ = 0;
  std::uint64_t taken_ = 0;
  std::vector<Jump> jumps_;
  std::vector<Write> writes_;  // Copies come before the cells that they read.
  std::vector<Test> tests_;    // Those of round 0, and then those of later rounds:
  std::size_t steady_ = 0;     // from here, the ones that are the same in each,
  std::size_t drifting_ = 0;   // and from here, the ones that are not.
};

}  // namespace urm
