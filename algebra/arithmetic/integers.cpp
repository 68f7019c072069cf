#include "algebra/arithmetic/integers.hpp"

#include <algorithm>

namespace algebra {
namespace {

Polynomial replaced(Polynomial form, const Values& replacements) {
  for (const auto& [atom, value] : replacements) {
    if (form.has(atom)) {
      atom->terms->budget.charge(form.size() + value.size());
      form += form.slope(atom) * (value - meaning(atom));
    }
  }
  return form;
}

}  // namespace

Integers::Division Integers::divide(const Polynomial& form) const {
  const Polynomial free = replaced(form, solved_);
  const mpz_class stride = free.content();
  if (stride == 0) {
    return {0, {}, free.constant()};
  }
  const Polynomial count = free.floored(stride);
  return {stride, replaced(count, defined_), free.constant() - stride * count.constant()};
}

// Euclid's algorithm on the coefficients. A new variable takes the place of the atom with the
// least, and leaves the remainders of the others.
void Integers::add(const Polynomial& form) {
  for (Polynomial rest = replaced(form, solved_); !rest.is_constant();
       rest = replaced(rest, {solved_.back()})) {
    rest = rest.floored(rest.content());
    const Polynomial moving = rest - rest.constant();
    const auto [monomial, least] = *std::min_element(
        moving.summands().begin(), moving.summands().end(),
        [](const auto& a, const auto& b) { return abs(a.coefficient) < abs(b.coefficient); });
    const Polynomial whole = (rest * sgn(least)).floored(abs(least));
    Polynomial value = Polynomial(monomial) - whole;
    if (abs(least) != 1) {
      defined_.emplace(defined_.begin(), terms_->variable(spare_++), whole);
      value += meaning(defined_.front().first);
    }
    solved_.emplace_back(monomial.atoms()[0], std::move(value));
  }
}

}  // namespace algebra
