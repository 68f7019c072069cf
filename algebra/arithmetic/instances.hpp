// The instances of laws and theorems that tie two atoms together. They are for a second attempt,
// since they are many, and most goals need none.
//
// A `least` is tried at each index that makes its test speak of a known atom, which provers call
// E-matching. If x mod d is known, then least(i < n, x mod (i + 2) = 0) is tried at d - 2. Two sums
// are equal unless their terms differ somewhere, and a `least` names the first such place.
#pragma once

#include "algebra/arithmetic/situation.hpp"

namespace algebra {

struct Instances {
  std::vector<Proof> laws;
  std::vector<Theorem> theorems;
  std::vector<Term> atoms;  // Whose laws may help.
};

// Those that might rule out the values. Only the `first` round on a line of cases gives atoms.
Instances further_instances(const Situation& known, const Simplex& values, bool first);

// Whether there can be any for a situation with this test in it.
bool has_further_instances(Term test);

}  // namespace algebra
