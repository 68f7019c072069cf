#include "urm/flow.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "input/error.hpp"

namespace urm {
namespace {

constexpr std::uint32_t kUsualBlock = 64;
constexpr std::uint32_t kLongestBlock = 4096;

// Adds `move` to a block. An increment joins a recent write to its cell, unless that was read.
void fuse(std::vector<Move>& moves, std::size_t first, Move move) {
  if (move.from == move.to) {
    const std::size_t recent = std::min<std::size_t>(moves.size() - first, kUsualBlock);
    for (std::size_t index = moves.size(); index-- > moves.size() - recent;) {
      if (moves[index].to == move.to) {
        moves[index].add += move.add;
        return;
      }
      if (moves[index].from == move.to) {
        break;
      }
    }
  }
  moves.push_back(move);
}

}  // namespace

Flow::Flow(const Program& program, const Store& input) {
  const auto operands = [](const Instruction& each) {
    return each.operation == Operation::halt ? 0 : each.operation < Operation::transfer ? 1 : 2;
  };
  for (const Instruction& each : program) {
    const std::array both{each.first, each.second};
    registers_.insert(registers_.end(), both.begin(), both.begin() + operands(each));
  }
  for (const auto& [holder, value] : input) {
    if (value < 0) {
      throw input::Error(input::Fault::unreadable, "a register cannot hold a negative number");
    }
    registers_.push_back(holder);
  }
  std::sort(registers_.begin(), registers_.end());
  registers_.erase(std::unique(registers_.begin(), registers_.end()), registers_.end());
  for (const Instruction& each : program) {
    code_.push_back({each.operation, operands(each) > 0 ? cell_of(each.first) : 0,
                     operands(each) > 1 ? cell_of(each.second) : 0, each.target});
  }
  input_.resize(registers_.size() + 1);
  for (const auto& [holder, value] : input) {
    input_[cell_of(holder)] = value;
  }
  cut_blocks();
}

Flow::Flow(const Flow& plain, WithClock /*unused*/)
    : has_clock_(true), registers_(plain.registers_), input_(plain.input_), blocks_(plain.blocks_) {
  // Any instruction this far out halts.
  const auto doubled = [](std::uint64_t at) { return 2 * std::min(at, std::uint64_t{1} << 62U); };
  registers_.emplace(registers_.begin());
  input_.emplace(input_.begin());
  for (const auto& [operation, first, second, target] : plain.code_) {
    code_.push_back({operation == Operation::halt ? operation : Operation::successor, 0, 0, 0});
    code_.push_back({operation, first + 1, second + 1, doubled(target)});
  }
  moves_.reserve(plain.moves_.size() + blocks_.size());
  for (Block& block : blocks_) {
    const std::size_t first = moves_.size();
    moves_.push_back({0, 0, block.steps});
    for (const auto& [to, from, add] : block.moves) {
      moves_.push_back({to + 1, from + 1, add});
    }
    block.moves = std::span(moves_).subspan(first);
    ++block.left;
    ++block.right;
    block.steps *= 2;
    block.entry = doubled(block.entry);
    block.end = doubled(block.end) + (block.exit == Exit::branch ? 1 : 0);
  }
}

Cell Flow::cell_of(Register holder) const {
  const auto found = std::lower_bound(registers_.begin(), registers_.end(), holder);
  return found != registers_.end() && *found == holder
             ? static_cast<Cell>(found - registers_.begin())
             : zero();
}

Move Flow::move_of(const Step& step) const {
  switch (step.operation) {
    case Operation::zero:
      return {step.first, zero(), 0};
    case Operation::successor:
      return {step.first, step.first, 1};
    default:
      return {step.second, step.first, 0};
  }
}

std::uint32_t Flow::longest_block() const {
  return std::clamp(zero(), kUsualBlock, kLongestBlock);
}

std::vector<bool> Flow::jump_targets() const {
  std::vector<bool> targets(code_.size());
  for (const Step& step : code_) {
    if (step.operation == Operation::jump && step.target < code_.size()) {
      targets[step.target] = true;
    }
  }
  return targets;
}

Stretch Flow::stretch(std::uint64_t from, const Stop& stops_at) const {
  Stretch made{from};
  for (std::uint64_t at = from;;) {
    const Step& step = code_[at];
    ++made.steps;
    if (step.is_conditional()) {
      made.branches = true;
      made.left = step.first;
      made.right = step.second;
      made.next = {at + 1, step.target};
      return made;
    }
    if (step.operation != Operation::jump) {
      made.moves.push_back(move_of(step));
    }
    at = after(at);
    if (halts_at(at) || stops_at(at, made.steps)) {
      made.next.fill(at);
      return made;
    }
  }
}

Stretch Flow::stretch(std::uint64_t from, std::uint32_t steps) const {
  return steps == 0
             ? Stretch{.entry = from, .next = {from, from}}
             : stretch(from, [&](std::uint64_t, std::uint32_t done) { return done == steps; });
}

void Flow::cut_blocks() {
  std::unordered_map<std::uint64_t, BlockId> by_entry;
  const auto block_at = [&](std::uint64_t entry) {
    const auto [known, fresh] = by_entry.emplace(entry, static_cast<BlockId>(blocks_.size()));
    if (fresh) {
      blocks_.push_back({{}, {0, 0}, zero(), zero(), 0, Exit::halt, entry, entry});
    }
    return known->second;
  };
  // Where one block was cut short, later ones stop too, so that a long loop keeps its blocks.
  std::vector<bool> cut(code_.size());
  // A block that runs into a place where paths meet stays short, since each path copies it.
  const std::vector<bool> targets = jump_targets();
  std::vector<std::size_t> seen_by(code_.size(), SIZE_MAX);
  std::vector<std::size_t> first_moves;
  block_at(0);
  for (std::size_t id = 0; id < blocks_.size(); ++id) {
    Block block = blocks_[id];
    first_moves.push_back(moves_.size());
    if (halts_at(block.entry)) {
      continue;
    }
    std::uint32_t longest = longest_block();
    seen_by[block.entry] = id;
    const Stretch whole = stretch(block.entry, [&](std::uint64_t at, std::uint32_t steps) {
      longest = targets[at] ? kUsualBlock : longest;
      return cut[at] = cut[at] || steps >= longest || std::exchange(seen_by[at], id) == id;
    });
    for (const Move& move : whole.moves) {
      fuse(moves_, first_moves.back(), move);
    }
    block.steps = whole.steps;
    block.end = whole.branches ? whole.jump() : whole.next[0];
    if (whole.branches) {
      block.left = whole.left;
      block.right = whole.right;
    }
    if (whole.branches || !halts_at(block.end)) {
      block.exit = whole.branches ? Exit::branch : Exit::onward;
      block.next = {block_at(whole.next[0]), block_at(whole.next[1])};
    }
    blocks_[id] = block;
  }
  first_moves.push_back(moves_.size());
  for (std::size_t id = 0; id < blocks_.size(); ++id) {
    blocks_[id].moves =
        std::span(moves_).subspan(first_moves[id], first_moves[id + 1] - first_moves[id]);
  }
}

Store Flow::store(std::span<const Value> cells) const {
  Store values;
  for (std::size_t cell = 0; cell < registers_.size(); ++cell) {
    if (cells[cell] != 0) {
      values.emplace_hint(values.end(), registers_[cell], cells[cell]);
    }
  }
  return values;
}

}  // namespace urm
