// All that is known in one case of a refutation: a system of comparisons, the disjunctions that it
// has not yet split on, and the laws of each atom that it has met.
//
// This is congruence closure beside a linear system. Told x = y, and having met x! and y!, it finds
// that their arguments are equal, and adds x! = y!.
#pragma once

#include "algebra/arithmetic/laws.hpp"

namespace algebra {

class Situation {
 public:
  explicit Situation(Terms& terms) : system(terms), terms_(&terms) {}

  // Adds a proved test, unless it is known already, and says whether it was new.
  bool tell(const Proof& fact);
  // Adds the laws of the atoms in `term`.
  void meet(Term term);
  // Adds what follows from equal arguments, until nothing more does.
  void saturate();

  [[nodiscard]] bool knows(Term test) const;
  [[nodiscard]] bool knows_either_way(Term test) const {
    return knows(test) || knows(negation(test));
  }

  System system;
  std::vector<Proof> clauses;  // Each is an `or`, or the negation of an `and` or of an equation.
  std::vector<Application> applications;

 private:
  void tell_negation(const Proof& fact, Term negated);
  void join(const Application& first, const Application& second);
  void join_gcds(const std::vector<std::vector<Polynomial>>& arguments);

  Terms* terms_;
  std::vector<Term> known_;
  std::vector<Term> met_;
  std::size_t saturated_at_ = 0;
};

}  // namespace algebra
