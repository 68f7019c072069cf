// A set of states that holds one state of the run, that every step keeps, and that has no halt in
// it. It is a plan for a proof, and is trusted no more than a guess is.
#pragma once

#include "loops/closed/trees.hpp"
#include "loops/run.hpp"

namespace loops::closed {

// One line of the reason why a region leads only to others.
struct Turn {
  enum class Kind {
    split,  // The turns where `test` holds follow, and then those where it does not.

    holds,    // `test` follows from what is known.
    taken,    // The next conditional Jump.
    passed,   // Likewise.
    empty,    // No state comes here.
    arrives,  // In `region`, with no more conditional Jumps.
  };

  Kind kind;
  Constraint test{};  // On the region's own variables.
  std::size_t region = 0;
};

struct Region {
  std::uint64_t head;
  std::vector<Gap> variables;
  std::vector<Constraint> constraints;
  std::vector<Turn> turns;
};

struct Set {
  Origin origin;  // It is in the first region.
  // If no halt is in reach of the origin, these are just the cut points of its Trap.
  std::vector<Region> regions;
  // Each stretch that some state of the set goes along, and whether its Jump is then taken.
  std::set<std::pair<const Stretch*, bool>> ways;
};

// The value of a form on a region's variables. `cells` is without the zero cell.
Polynomial value_of(const Vector& form, const Region& region, const std::vector<Term>& cells);

}  // namespace loops::closed
