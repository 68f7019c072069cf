// A program cut at the heads of its loops. Between two heads there is no loop, so the ways on from
// a head are a tree of Jumps, each of which tests the gap between two cells as they were there.
//
// In `J(1,2,5) S(2) S(2) J(1,1,1)` the tree has one Jump, on R1 - R2. So that gap is the one
// variable at the head, and the way back takes 2 from it.
#pragma once

#include <map>
#include <set>

#include "loops/closed/vector.hpp"

namespace loops::closed {

// The first cell less the second.
using Gap = std::pair<Cell, Cell>;

// A place in the tree: a conditional Jump, the next head, or a halt.
struct Fork {
  enum class Kind { halt, jump, head };

  Kind kind = Kind::halt;
  const Stretch* stretch = nullptr;  // That leads here from the last Jump or head, if any does.
  std::uint64_t head = 0;
  urm::Effect effect{};  // Of the way here from the root.
  // Of a Jump, its gap. Of a head, each entry of a point there.
  std::vector<Vector> forms{};
  // If the Jump falls through, and if it is taken. A way that it cannot go is 0.
  std::array<std::size_t, 2> next{};
};

struct Head {
  std::vector<Fork> forks;
  std::map<Gap, std::set<Number>> gaps;  // That matter, and what each is tested against.
  std::vector<Gap> variables;            // From entry 1 on. They add up to any of the gaps.

  [[nodiscard]] Vector form(urm::Sum left, urm::Sum right) const;
};

using Trees = std::map<std::uint64_t, Head>;

// All that can be reached from `first`, which counts as a head. May throw TooHard.
Trees grow_trees(ControlGraph& graph, std::uint64_t first, Budget& budget);

}  // namespace loops::closed
