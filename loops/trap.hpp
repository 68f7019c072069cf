// Code from which no path leads to a halt needs no invariant: whichever way each Jump goes, the
// program lasts one step more. In `S(1) J(1,2,1) S(2) J(1,1,1)` both ways of the Jump lead back to
// the start, so that is a cut point for any R1 and R2, and it leads only to itself.
#pragma once

#include "loops/argument.hpp"

namespace loops {

class Trap {
 public:
  // No halt is in reach of `start`. Throws TooHard if too much else is.
  Trap(ControlGraph& graph, std::uint64_t start);

  std::vector<const Stretch*> stretches;  // All that can be reached.
  std::vector<std::uint64_t> cut_points;  // The start, and each place where two of those meet.

  // That the program never halts from the start with these cells. It uses the variables from
  // `spare` on.
  Argument* argue(const std::vector<Term>& cells, std::size_t spare, Terms& terms,
                  Arguments& arguments) const;

 private:
  ControlGraph& graph_;
};

}  // namespace loops
