// Closed forms: what a quantity is after k rounds, given what one round makes of it.
//
// A quantity that gains a polynomial in k is its first value and the sum of that polynomial. One
// that is set to a polynomial in k is that polynomial, one round back. If a round takes (a, b) to
// (a + b, b + 1), then b is b + k after k rounds. So a gains b + k, and is a + bk + k(k - 1) / 2.
#pragma once

#include "algebra/fraction.hpp"

namespace algebra {

// `next` is the quantity after round `count`, where `own` is the quantity before it. In the form,
// `own` is its first value. There is none if it is multiplied. The form of a quantity that is set
// need not be right before the first round.
std::optional<Fraction> closed_form(const Fraction& next, Unknown own, Unknown count);

// The forms of all unknowns, where a round takes each to its place in `next`. One more unknown
// counts the rounds. Throws TooHard if values are passed round in a circle, or a form gets too
// large.
std::vector<Fraction> closed_forms(const std::vector<Fraction>& next);

// The first so many, each as a fraction.
std::vector<Fraction> unknowns(std::size_t count);

}  // namespace algebra
