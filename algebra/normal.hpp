// Between terms and polynomials. Each polynomial has one term, its normal form.
//
// (x + 1) * (x + y / 2) is the polynomial x * x + x * a + x + a, in the atoms x and a = y / 2.
#pragma once

#include "algebra/term.hpp"

namespace algebra {

// The polynomial that a number is, as the kernel's oracle reads it.
const Polynomial& meaning(Term number);

// The term for a polynomial. If that can be negative, the term stops at 0.
Term term_of(Terms& terms, const Polynomial& value);

// The tests `gap = 0` and `gap >= 0`.
Term is_zero(Terms& terms, const Polynomial& gap);
Term not_negative(Terms& terms, const Polynomial& gap);

// A test that compares two numbers, as what it says of their gap.
struct Comparison {
  enum class Kind { zero, not_zero, not_negative };
  Kind kind;
  Polynomial gap;
};
std::optional<Comparison> comparison(Term test);

// The test that holds exactly when `test` does not, without a needless `not`.
Term opposite(Term test);

// Whether the signs of its coefficients settle `test`, and how.
std::optional<bool> evident(Term test);

// A term of the same value with all its numbers in normal form, and small constants worked out.
Term normal(Term term);

// `form` applied to these values, in normal form.
Polynomial applied(Terms& terms, Form form, const std::vector<Polynomial>& arguments);

// Puts values for variables, inside atoms too. Each value must be known not to be negative.
using Values = std::vector<std::pair<Term, Polynomial>>;
Polynomial put(Terms& terms, const Polynomial& polynomial, const Values& values);
Term put(Term term, const Values& values);

// 1 more than the greatest variable in it, inside atoms too.
std::size_t variables_of(const Polynomial& polynomial);
bool mentions(const Polynomial& polynomial, Term part);

}  // namespace algebra
