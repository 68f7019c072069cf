// Instances of the laws that define the functions, and of the theorems that follow by induction.
//
// To the simplex method, x / 3 and x mod 3 are just two unknowns. Their laws tie them to x:
// 3 * (x / 3) + x mod 3 = x, and x mod 3 < 3.
#pragma once

#include "algebra/arithmetic/system.hpp"

namespace algebra {

// An atom as a shape and its arguments, the largest numbers in it that mention no index. In the
// shape, the variable n stands for argument n.
struct Application {
  Term atom;
  Term shape;
  std::vector<Term> arguments;

  [[nodiscard]] Term with(const std::vector<Term>& others) const;
  // Which argument its function recurs on, if it does.
  [[nodiscard]] std::optional<std::size_t> counter() const;
};

Application take_apart(Term atom);

// What the laws say of `atom` as it is written.
std::vector<Proof> laws_of(Term atom);

// That `from` is the same with `others` as its arguments, if the system plainly shows them equal.
Proof congruence(const Application& from, const std::vector<Term>& others, System& system);

// gcd(a, b + multiple * a) = gcd(a, b).
Proof gcd_law(Term a, Term b, Term multiple);

// That the test of `least` fails at `index`, unless that is not below it.
Proof least_law(Term least, Term index);

// What settles the remainder, if `atom` divides a product by a small number.
struct Residues {
  std::vector<Proof> divisions;  // Of its factors, by that number.
  Term lemma = nullptr;  // If the remainder is always the same, as that of x * (x + 1) by 2.
};

Residues residues_of(Term atom, const System& system);

// A test that holds of every number, by induction, and the number that it is wanted at. Without
// that number it is a test that needs no induction.
struct Theorem {
  Term function;
  Term at;
  Substitution with{};  // If it is proved once for some variables, what is then put for those.

  [[nodiscard]] Term instance() const {
    return substitute(at == nullptr ? function : apply(function, at), with);
  }
};

std::vector<Theorem> theorems_of(Term atom, const System& system);

}  // namespace algebra
