// The atoms that are worth trying in a loop's invariants.
//
// A counter that each round doubles suggests 2 ^ k. The stated formula x! suggests k! and (k + 1)!.
#pragma once

#include "loops/guess/guess.hpp"

namespace loops {

// Atoms that should be tried together.
using Group = std::vector<Polynomial>;

// The stated formula's functions, with some of their letters and indices replaced by `moving`
// values, and any other index by a value that is fixed in this loop. With no moving values, the
// letters stay.
std::vector<Polynomial> formula_atoms(const Evidence& evidence,
                                      const std::vector<Polynomial>& moving);

// Functions of the number of rounds that solve recurrences like those of the counters with no form.
std::vector<Group> suggested_atoms(const Evidence& evidence, const Guess& guess);

// 1, the fixed values that enter into the counters, and their products in pairs.
std::vector<Polynomial> multipliers(const Body& body, const Guess& guess);

// The numbers at the ends of a formula's `if`s. The formula may be null.
std::vector<Term> values_of(Term formula);

// What a counter may have come to when the loop is left.
std::vector<Polynomial> result_atoms(const Evidence& evidence);

}  // namespace loops
