// The argument for every leap of one shape, whatever its numbers. It needs no search, since the
// shape was made from just the bounds that its Jumps need.
//
// The cut point at the loop's head says that each register is at its closed form after k rounds.
// The induction is on m, the rounds that are left after this one, so that k + m is the last round.
// Take `J(1,2,5) S(2) S(2) J(1,1,1)` from R1 = a and R2 = b. Round k has R2 = b + 2k, and needs
// a - b - 2k - 1 >= 0. That is the shape's one condition, a - b - 2 * last - 1 >= 0, and 2m.
#pragma once

#include <unordered_map>

#include "loops/argument.hpp"
#include "loops/leap/shape.hpp"

namespace loops {

struct LeapArgument {
  // Its variables are the shape's unknowns without the zero cell, and then the ends of the cells in
  // `given`. Each invariant is an inequality, for an oracle to decide at actual numbers.
  CutPoint start;
  std::vector<Cell> given{};
  // The store that it `reaches`, unless it is endless. `stated` has the same values, but a variable
  // wherever that is shorter.
  std::vector<Term> end{};
  std::vector<Term> stated{};
};

class LeapArguer {
 public:
  explicit LeapArguer(const Flow& flow) : flow_(flow) {}

  // Nothing if some step cannot be justified. What it points at lasts as long as the arguer.
  std::optional<LeapArgument> argue(const Shape& shape, bool endless);

  // Of all the shapes that it was asked about, in the measure of Round::size.
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  class Scope;

  const Lemma& all_rounds(const Shape& shape);
  const Stretch& stretch_of(BlockId block);

  const Flow& flow_;
  Budget budget_;
  Terms terms_{budget_};
  Arguments arguments_;
  std::unordered_map<std::uint64_t, Lemma> lemmas_;  // By Shape::serial.
  std::unordered_map<BlockId, Stretch> stretches_;
  std::size_t size_ = 0;
};

}  // namespace loops
