// Polynomial equations and inequalities. An equation that can be solved for an atom is, and the
// atom is replaced everywhere. Each row remembers how it is a sum of multiples of proved facts.
//
// Told y = x + 1 and 2y <= z, it keeps the one row z - 2x - 2 >= 0, as the second fact less twice
// the first. Told z <= 2x + 2 as well, it sees that the two bounds meet, and solves for z.
#pragma once

#include <memory>

#include "algebra/arithmetic/farkas.hpp"
#include "algebra/arithmetic/simplex.hpp"

namespace algebra {

class System {
 public:
  using Shared = Row::Shared;

  explicit System(Terms& terms) : terms_(&terms) {}

  // Adds a proved `a <= b` or `a = b`.
  void add(const Proof& fact) { insert(row_of(fact)); }

  // `polynomial` with the solved atoms replaced.
  [[nodiscard]] Polynomial reduced(Polynomial polynomial) const;

  // A proof of `a <= b` or `a = b`, if that is plain once the solved atoms are replaced.
  Proof prove_plainly(Term test);

  // The inequalities, with no solved atom in them. An unsolved equation is two of them.
  [[nodiscard]] const std::vector<Shared>& rows() const { return rows_; }
  [[nodiscard]] std::size_t solved() const { return solved_.size(); }

  // The rows, and those of their multiples by atoms that say more about their own products. To go
  // `further`, each unsolved equation and lower bound is also multiplied up to each product that it
  // can speak of.
  std::vector<Shared> with_products(bool further);

  // A proof of falsity, from a simplex over `rows` that is not feasible.
  Proof refutation(const std::vector<Shared>& rows, const Simplex& simplex);

 private:
  [[nodiscard]] Combination replaced(Polynomial polynomial) const;
  void insert(Shared row);
  void insert_inequality(Shared row);
  bool solve(const Shared& equation);
  Shared without_fractions(Shared row);
  void add_multiples(const std::vector<Shared>& givens, std::vector<Monomial> products,
                     std::vector<Shared>& rows);

  Terms* terms_;
  std::vector<std::pair<Term, Shared>> solved_;  // Each has the atoms of later ones only.
  std::vector<Shared> rows_;
  std::vector<Shared> unsolved_;  // The equations among them.
};

}  // namespace algebra
