// A program compiled for the engines: registers become dense cells, and code becomes blocks.
//
// A block is all that happens between one conditional Jump and the next. It runs through
// unconditional Jumps, and its Z, S and T are fused into a few moves. A block also ends where it
// meets itself, so every loop, even `J(1,1,1)`, passes a block's end; and after 64 steps. With more
// registers than that it may take a step for each, since a proof restates them all at each end.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "urm/effect.hpp"
#include "urm/program.hpp"

namespace urm {

using BlockId = std::uint32_t;

enum class Exit : std::uint8_t {
  branch,  // A conditional Jump, which is the block's last step.
  onward,  // To next[0], with no test.
  halt,
};

struct Block {
  std::span<const Move> moves;  // In order.
  std::array<BlockId, 2> next;  // If the Jump falls through, and if it is taken.
  Cell left;
  Cell right;
  std::uint32_t steps;
  Exit exit;
  std::uint64_t entry;  // Its first instruction.
  std::uint64_t end;    // Its conditional Jump; or where it goes on, or halts.
};

// An instruction over cells.
struct Step {
  Operation operation;
  Cell first;
  Cell second;
  std::uint64_t target;

  [[nodiscard]] bool is_conditional() const {
    return operation == Operation::jump && first != second;
  }
};

// The steps from an instruction through the next conditional Jump, or else up to a halt or to a
// place where it was asked to stop. Blocks, and the steps of every argument, are cut this way.
struct Stretch {
  std::uint64_t entry;
  std::uint32_t steps = 0;
  std::vector<Move> moves{};
  bool branches = false;
  Cell left = 0;
  Cell right = 0;
  std::array<std::uint64_t, 2> next{};  // If the Jump falls through, and if it is taken.

  [[nodiscard]] std::uint64_t jump() const { return next[0] - 1; }
};

class Flow {
 public:
  // Has a cell for every register of the program or of `input`, in rising order.
  Flow(const Program& program, const Store& input);
  // `plain` as a certificate has it: cell 0 is a clock, which is raised before each instruction.
  // It has the same blocks, of twice the steps. It is for proofs, and no register can be looked up.
  struct WithClock {};
  Flow(const Flow& plain, WithClock /*unused*/);
  Flow(const Flow&) = delete;
  Flow& operator=(const Flow&) = delete;

  [[nodiscard]] std::span<const Register> registers() const { return registers_; }
  [[nodiscard]] bool has_clock() const { return has_clock_; }
  [[nodiscard]] Cell zero() const { return static_cast<Cell>(registers_.size()); }
  // zero() for a register that the run never uses.
  [[nodiscard]] Cell cell_of(Register holder) const;
  [[nodiscard]] std::span<const Step> code() const { return code_; }
  // A run starts at block 0.
  [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
  // No block has more steps.
  [[nodiscard]] std::uint32_t longest_block() const;
  // The first value of each cell, zero() included.
  [[nodiscard]] const std::vector<Value>& input() const { return input_; }

  [[nodiscard]] bool halts_at(std::uint64_t instruction) const {
    return instruction >= code_.size() || code_[instruction].operation == Operation::halt;
  }

  // The instruction after `instruction`, which is neither a conditional Jump nor a halt.
  [[nodiscard]] std::uint64_t after(std::uint64_t instruction) const {
    const Step& step = code_[instruction];
    return step.operation == Operation::jump ? step.target : instruction + 1;
  }

  // The move of an instruction that is Z, S or T.
  [[nodiscard]] Move move_of(const Step& step) const;

  // It starts where the program does not halt. `stops_at` is asked before each further step.
  using Stop = std::function<bool(std::uint64_t instruction, std::uint32_t steps)>;
  [[nodiscard]] Stretch stretch(std::uint64_t from, const Stop& stops_at) const;
  // Just so many steps, of which only the last may be a conditional Jump. There may be none.
  [[nodiscard]] Stretch stretch(std::uint64_t from, std::uint32_t steps) const;

  // For each instruction, whether some Jump names it.
  [[nodiscard]] std::vector<bool> jump_targets() const;

  [[nodiscard]] Store store(std::span<const Value> cells) const;

 private:
  void cut_blocks();

  bool has_clock_ = false;
  std::vector<Register> registers_;
  std::vector<Step> code_;
  std::vector<Value> input_;
  std::vector<Move> moves_;
  std::vector<Block> blocks_;
};

}  // namespace urm
