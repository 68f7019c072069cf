// Finds how often a loop goes round, by executing one round with the cells as linear forms in the
// round number. Each Jump then gives a bound on the rounds in which it keeps going the same way.
//
// An inner loop is solved in the same way within the round, and passes its bounds outwards. The
// reasoning is that of the oracles Eq and Neq, so what is found here can be proved to them.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "urm/leap/history.hpp"
#include "urm/leap/leap.hpp"

namespace urm {

// A conditional Jump in a round, with what it compares.
struct Comparison {
  BlockId block;
  bool taken;
  Linear left;
  Linear right;
};

class Solver {
 public:
  Solver(const Flow& flow, const History& history) : flow_(flow), history_(history) {}

  // The leap from `cells` over every round that goes as `round` does, if there is one such round
  // and the cells move linearly. `comparisons`, unless null, gets those of a round.
  std::optional<Leap> solve(std::span<const Item> round, std::span<const Value> cells,
                            std::vector<Comparison>* comparisons = nullptr);

  // The blocks executed and cells copied since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  // What one pass over a round gathers.
  struct Pass {
    std::vector<Linear> cells;
    std::vector<Linear> bounds{};  // Forms that must be 0 or more.
    std::vector<Leap::Part> parts{};
    std::vector<Comparison>* comparisons = nullptr;
  };

  std::optional<Leap> solve(std::span<const Item> round, Pass& outer, std::size_t level);
  bool execute(std::span<const Item> round, Pass& pass, std::size_t level);
  bool execute(BlockId id, bool taken, Pass& pass);

  const Flow& flow_;
  const History& history_;
  std::uint64_t work_ = 0;
};

}  // namespace urm
