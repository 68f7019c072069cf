// Looks for a short formula that fits some examples. It lists all terms, the shortest first, and
// keeps one for each way of behaving on the examples.
//
// This is bottom-up enumeration. x + 0 behaves as x does, so it is not kept and nothing is built on
// it. Given (2, 3) -> 7 and (4, 1) -> 5, it finds x * y + 1 among the terms of five parts.
#pragma once

#include "loops/finding/trials.hpp"

namespace loops {

// The best first. `cases` are what a walk of the program found, and lend their values and tests.
std::vector<Term> synthesize(Terms& terms, std::size_t letters,
                             const std::vector<Example>& examples, const std::vector<Case>& cases);

// The cases as they are, one `if` each.
Term join_cases(const std::vector<Case>& cases);

}  // namespace loops
