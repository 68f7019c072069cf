// What to split on, when the simplex method has found values that fit a situation's comparisons.
// Each function gives a test that rules those values out, or null.
//
// If the values have x = y = 2, but 5 for x! and 6 for y!, then `equal_arguments` gives x = y.
// Where that holds the two factorials are joined, and where it does not the values must change.
#pragma once

#include "algebra/arithmetic/situation.hpp"

namespace algebra {

// Whether `test` holds at the values.
bool fits(Term test, const Situation& known, const Simplex& values);

// The position of a clause that does not: the oldest, or the `newest`.
std::optional<std::size_t> broken_clause(const Situation& known, const Simplex& values,
                                         bool newest);

// The position of a clause whose first side is plainly false, as in `2 <= 0 or x mod 2 < 2`.
std::optional<std::size_t> plain_clause(const Situation& known);

// An inequality that whole numbers make tighter, as 2x >= 1 makes x >= 1.
Term rounded_row(const Situation& known, const Simplex& values);

// That two arguments are equal, where the values make them so, and yet a function differs at them.
// Products are often equal by chance, so it may keep to `linear` equations.
Term equal_arguments(const Situation& known, const Simplex& values, bool linear);

// That an atom of some product is not its greatest value, if it has but few.
Term small_factor(const Situation& known);

// The sign of a polynomial that some row multiplies by an atom. To go `further`, also how two
// atoms compare whose squares are known, or a quotient and another atom that its divisor
// multiplies.
Term sign_of_factor(const Situation& known, bool further);

// The sign of what is left of a row, once a factor of all its products is cancelled.
Term common_factor(const Situation& known);

// a - b, if a row has a above b, and both are in products. With that atom a can be solved for, and
// then (a - b) * (a - b) is plainly not negative.
Term slack(const Situation& known);

// An inequality that no whole numbers break, and the values do.
Term cut(const Simplex& values);

// If `atom` is a least: numbers that some row puts below it.
std::vector<Term> indices_below(Term atom, const Situation& known, const Simplex& values);

}  // namespace algebra
