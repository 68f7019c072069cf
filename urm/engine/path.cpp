#include "urm/engine/path.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

namespace urm {
namespace {

constexpr std::uint64_t kMostSteps = std::uint64_t{1} << 16;
// So many gaps stay in the host's registers. If there are more, they take turns of so many rounds.
constexpr std::size_t kGapsAtOnce = 4;
constexpr std::uint64_t kRoundsATurn = 128;

}  // namespace

// Executes the path on terms.
class Path::Compiler {
 public:
  explicit Compiler(const Flow& flow) : flow_(flow) {}

  void add_round(BlockId at, Ways ways) {
    for (const std::uint8_t way : ways) {
      const Block& block = flow_.blocks()[at];
      effect_.then(block.moves);
      if (block.exit == Exit::branch) {
        const Sum left = effect_[block.left];
        const Sum right = effect_[block.right];
        turns_.push_back({left.cell, right.cell, way != 0, left.add - right.add, block.end});
      }
      path_.blocks_.push_back(&block);
      path_.ways_.push_back(way);
      path_.steps_ += block.steps;
      at = block.next[way];
    }
  }

  [[nodiscard]] bool too_long() const {
    return path_.length() > kMostBlocks || path_.steps_ > kMostSteps;
  }

  [[nodiscard]] bool settled() const {
    return std::ranges::all_of(effect_.written(), [&](const auto& each) {
      return effect_[each.second.cell].cell == each.second.cell;
    });
  }

  std::optional<Path> finish() {
    if (!make_tests()) {
      return std::nullopt;
    }
    make_writes();
    make_jumps();
    path_.guesses_ = turns_.size();
    for (std::size_t age = 0; age < 64; ++age) {
      const std::uint64_t way = path_.ways_[path_.length() - 1 - age % path_.length()];
      path_.last_ways_ |= way << age;
    }
    return std::move(path_);
  }

 private:
  // A Jump's gap is `left - right + offset`, by the cells at the start of round 0.
  struct Turn {
    Cell left;
    Cell right;
    bool taken;
    std::int64_t offset;
    std::uint64_t instruction;
  };

  [[nodiscard]] std::int64_t drift(Cell cell) const { return effect_[effect_[cell].cell].add; }
  [[nodiscard]] std::int64_t drift(const Turn& turn) const {
    return drift(turn.left) - drift(turn.right);
  }

  // The turn in any later round, but for the drift.
  [[nodiscard]] Turn later(Turn turn) const {
    turn.offset += effect_[turn.left].add - effect_[turn.right].add - drift(turn);
    turn.left = effect_[turn.left].cell;
    turn.right = effect_[turn.right].cell;
    return turn;
  }

  // Returns false if a turn cannot go the same way for many rounds.
  bool make_tests() {
    std::vector<Turn> steady;
    std::vector<Turn> drifting;
    for (const Turn& first : turns_) {
      const Turn turn = later(first);
      if (turn.left == turn.right ? (turn.offset == 0) != turn.taken
                                  : turn.taken && drift(turn) != 0) {
        return false;
      }
      if (drift(turn) != 0) {
        drifting.push_back(turn);
      } else if (turn.left != first.left || turn.right != first.right) {
        steady.push_back(turn);
      }
    }
    path_.steady_ = add_tests(turns_);
    path_.drifting_ = add_tests(steady);
    add_tests(drifting);
    return true;
  }

  // Returns how many tests there now are.
  std::size_t add_tests(std::vector<Turn> turns) {
    std::erase_if(turns, [](const Turn& turn) { return turn.left == turn.right; });
    const auto kind = [](const auto& turn) { return std::tie(turn.left, turn.right, turn.taken); };
    std::sort(turns.begin(), turns.end(), [&](const Turn& a, const Turn& b) {
      return std::pair(kind(a), a.offset) < std::pair(kind(b), b.offset);
    });
    for (auto first = turns.begin(), last = first; first != turns.end(); first = ++last) {
      while (last + 1 != turns.end() && kind(last[1]) == kind(*last) &&
             last[1].offset <= last->offset + (last->taken ? 0 : 1)) {
        ++last;
      }
      path_.tests_.push_back({last->left, last->right, last->taken,
                              static_cast<std::uint64_t>(last->offset),
                              static_cast<std::uint64_t>(last->offset - first->offset),
                              static_cast<std::uint64_t>(drift(*last))});
    }
    return path_.tests_.size();
  }

  void make_writes() {
    for (const bool copies : {true, false}) {
      for (const auto& [cell, after] : effect_.written()) {
        if (copies ? after.cell != cell : after.cell == cell && after.add != 0) {
          path_.writes_.push_back({cell, after.cell,
                                   static_cast<std::uint64_t>(after.add - drift(cell)),
                                   static_cast<std::uint64_t>(drift(cell))});
        }
      }
    }
  }

  void make_jumps() {
    std::map<std::uint64_t, std::pair<std::size_t, Turn>> last_turns;
    for (auto each = turns_.rbegin(); each != turns_.rend(); ++each) {
      const Turn turn = later(*each);
      path_.taken_ += turn.taken ? 1 : 0;
      const auto [known, fresh] =
          last_turns.try_emplace(turn.instruction, path_.jumps_.size(), turn);
      if (fresh) {
        path_.jumps_.push_back({.instruction = turn.instruction,
                                .taken_since = static_cast<std::uint32_t>(path_.taken_),
                                .drift = drift(turn)});
      }
      const auto& [place, last] = known->second;
      Jump& jump = path_.jumps_[place];
      ++jump.executed;
      jump.taken += turn.taken ? 1 : 0;
      if (turn.left == last.left && turn.right == last.right) {
        jump.below = std::max(jump.below, last.offset - turn.offset);
        jump.above = std::max(jump.above, turn.offset - last.offset);
      }
    }
    std::reverse(path_.jumps_.begin(), path_.jumps_.end());
  }

  const Flow& flow_;
  Path path_;
  Effect effect_;
  std::vector<Turn> turns_;
};

std::optional<Path> Path::compile(const Flow& flow, BlockId head, Ways ways) {
  Compiler compiler(flow);
  do {
    compiler.add_round(head, ways);
    if (compiler.too_long()) {
      return std::nullopt;
    }
  } while (!compiler.settled());
  return compiler.finish();
}

bool Path::all_hold(const Operands* operands, std::size_t from, std::size_t to) const {
  for (std::size_t index = from; index < to; ++index) {
    const Test& test = tests_[index];
    if ((test.gap(operands[index], 0) <= test.width) != test.inside) {
      return false;
    }
  }
  return true;
}

template <std::size_t Count>
std::uint64_t Path::go_round(const Operands* operands, std::size_t first, std::uint64_t from,
                             std::uint64_t to) const {
  const Test* const tests = &tests_[first];
  std::array<std::uint64_t, Count> gaps{};
#pragma GCC unroll 4
  for (std::size_t index = 0; index < Count; ++index) {
    gaps[index] = tests[index].gap(operands[first + index], from);
  }
#pragma GCC unroll 4
  for (std::uint64_t round = from; round < to; ++round) {
#pragma GCC unroll 4
    for (std::size_t index = 0; index < Count; ++index) {
      if (gaps[index] <= tests[index].width) [[unlikely]] {
        return round;
      }
      gaps[index] += tests[index].drift;
    }
  }
  return to;
}

std::uint64_t Path::check(const Operands* operands, std::uint64_t from, std::uint64_t to) const {
  if (from == to || (from == 0 && !all_hold(operands, 0, steady_))) {
    return from;
  }
  from = std::max<std::uint64_t>(from, 1);
  if (!all_hold(operands, steady_, drifting_)) {
    return from;
  }
  const bool in_turns = tests_.size() > drifting_ + kGapsAtOnce;
  while (from < to) {
    const std::uint64_t end = in_turns ? std::min(to, from + kRoundsATurn) : to;
    std::uint64_t held = end;
    for (std::size_t first = drifting_; first < tests_.size(); first += kGapsAtOnce) {
      const std::size_t count = tests_.size() - first;
      held = count == 1   ? go_round<1>(operands, first, from, held)
             : count == 2 ? go_round<2>(operands, first, from, held)
             : count == 3 ? go_round<3>(operands, first, from, held)
                          : go_round<kGapsAtOnce>(operands, first, from, held);
    }
    if (held < end) {
      return held;
    }
    from = end;
  }
  return to;
}

void Path::save(const std::uint64_t* cells, std::uint64_t* log) const {
  for (const Write& write : writes_) {
    *log++ = cells[write.to];
  }
}

void Path::restore(std::uint64_t* cells, const std::uint64_t* log) const {
  for (const Write& write : writes_) {
    cells[write.to] = *log++;
  }
}

void Path::spell(std::uint8_t* ways, std::uint64_t rounds) const {
  const std::size_t count = rounds * length();
  if (taken_ == 0) {
    std::fill_n(ways, count, 0);
    return;
  }
  std::copy(ways_.begin(), ways_.end(), ways);
  for (std::size_t done = length(); done < count; done *= 2) {
    std::copy_n(ways, std::min(done, count - done), ways + done);
  }
}

}  // namespace urm
