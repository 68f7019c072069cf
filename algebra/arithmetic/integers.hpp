// Linear equations, solved in whole numbers of either sign. They show in what steps a form moves.
//
// Given 2x = 3y, Euclid's algorithm finds a whole t = x - y with x = 3t and y = 2t. So x + 4 is
// 3 * (t + 1) + 1: its stride is 3, and its rest is 1.
#pragma once

#include "algebra/normal.hpp"

namespace algebra {

class Integers {
 public:
  // By the equations, a form is `stride` times `count`, and `rest`, which is less than `stride`
  // and not negative. If it cannot move, the stride is 0 and the rest is its value.
  struct Division {
    mpz_class stride;
    Polynomial count;
    mpz_class rest;
  };

  // It may use the variables from `spare` on.
  Integers(Terms& terms, std::size_t spare) : terms_(&terms), spare_(spare) {}

  [[nodiscard]] Division divide(const Polynomial& form) const;

  // Adds that `form` is 0. Its division has no rest.
  void add(const Polynomial& form);

 private:
  Terms* terms_;
  std::size_t spare_;
  Values solved_;   // Each has the atoms of later ones only.
  Values defined_;  // The same for the spare variables, of which the newest comes first.
};

}  // namespace algebra
