// Looks for an input on which a program is wrong, by running it, and then for the smallest such.
//
// A sum of digits that drops the hundreds is right on 0 to 99. The sweep of the smallest inputs
// comes to 100, and the far ones start at 127. A product that should be 0 from x = 20 on may first
// fail at 23 and 22. Lowering each number in turn gives 20 and 1, and then all 231 inputs below
// that are run.
#pragma once

#include <functional>

#include "loops/finding/trials.hpp"
#include "urm/run.hpp"

namespace loops {

// The first store, with these numbers for the question's letters.
urm::Store store_for(const Question& question, const urm::Bindings& input);

// A run with leaps that halts or diverges, or nothing if that takes more than a millisecond or so.
std::optional<urm::Outcome> probe(const Question& question, const urm::Bindings& input,
                                  Budget& budget);

// It notes what it finds, and says false if it cannot tell. So the last input of which it has said
// true is the answer of both functions below.
using IsWrong = std::function<bool(const Input&)>;

// Tries thousands of the smallest inputs, and then numbers beside powers of 2 and of 10. It shrinks
// the first that is wrong.
void look_further(std::size_t letters, const IsWrong& is_wrong, Budget& budget);

// Finds the smallest wrong input, if that is among the first thousands. Beyond those, it finds one
// in which bisection can lower no single number.
void shrink(Input wrong, const IsWrong& is_wrong, Budget& budget);

}  // namespace loops
