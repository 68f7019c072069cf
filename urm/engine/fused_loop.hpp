// A short loop that only increments, fused into one piece. Each of its Jumps compares two
// registers that drift apart at a fixed rate, so a round keeps the gaps in machine registers and
// tests each of them. The stores of all rounds are made at the end.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "urm/flow.hpp"

namespace urm {

class FusedLoop {
 public:
  // The loop that starts and ends at `head`, if there is one to fuse.
  static std::optional<FusedLoop> find(const Flow& flow, BlockId head);

  // Runs whole rounds while every Jump stays in the loop and `budget` lasts. Returns the steps.
  std::uint64_t run(std::uint64_t* cells, std::uint64_t budget) const;

 private:
  static constexpr std::size_t kMostBlocks = 4;

  struct Test {
    Cell left;
    Cell right;
    std::uint64_t offset;  // What the round has added to the gap by the time of this Jump.
    std::uint64_t drift;   // What a whole round adds to it.

    [[nodiscard]] std::uint64_t gap(const std::uint64_t* cells) const {
      return cells[left] - cells[right] + offset;
    }
  };

  bool extend(const Flow& flow, BlockId head, BlockId from, std::size_t blocks);
  [[nodiscard]] std::uint64_t added_gap(const Test& test) const;
  template <std::size_t Count>
  std::uint64_t count_rounds(const std::uint64_t* cells, std::uint64_t most) const;

  std::vector<Test> falling_;  // Jumps that stay in the loop by falling through.
  std::vector<Test> taken_;    // Those that stay by being taken. Their gaps do not drift.
  std::vector<Move> moves_;
  std::uint64_t steps_ = 0;
};

}  // namespace urm
