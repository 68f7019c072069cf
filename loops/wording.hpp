// Restates what a search knows of its own variables in the names that a person has.
//
// At a loop's head the search has R1 = x, R4 = k and R2 = 3 * k, with k <= x. A person has X, which
// is R1 - R4, and Y, which is R2. Solving X = x - k for k turns the facts into Y = 3 * x - 3 * X
// and X >= 0. The second is true of all numbers, and so is dropped.
#pragma once

#include "algebra/normal.hpp"
#include "loops/names.hpp"

namespace loops {

class Wording {
 public:
  // The first variables have these names, and those from there up to `unknowns` have none.
  Wording(Terms& terms, std::vector<std::string> letters, std::size_t unknowns);

  // Lets a new variable stand for `value`, by solving for an unknown of it. With `alone`, only if
  // `value` is that unknown and a constant. Returns the variable, or null.
  Term solve(const Polynomial& value, bool alone);
  // A new variable that stands for nothing known.
  Term fresh();
  void name(Term variable, const std::string& its_name);
  [[nodiscard]] bool is_named(Term variable) const;
  // Names a variable k, k1 or the like, and returns that.
  std::string give_letter(Term variable);

  [[nodiscard]] Polynomial restated(const Polynomial& value) const;
  [[nodiscard]] Term restated(Term test) const;
  // Each variable of it has a name by now.
  [[nodiscard]] std::string text(Term term) const;

 private:
  Terms& terms_;
  std::size_t letters_;
  std::size_t unknowns_;
  std::vector<std::string> names_;
  Values solved_;
};

// The same term, or the same polynomial, among other `terms`.
Term imported(Terms& terms, Term term);
Polynomial imported(Terms& terms, const Polynomial& value);

// Whether a short search shows that `goal` follows.
bool follows(const std::vector<Term>& facts, Term goal);

// The conjuncts of `tests`, without any that is true of all numbers or follows from the others and
// from `given`.
std::vector<Term> plainly(const std::vector<Term>& tests, const std::vector<Term>& given = {});

}  // namespace loops
