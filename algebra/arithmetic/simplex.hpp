// Linear programming over the rationals, with each monomial as an unknown that is not negative.
//
// It starts with all unknowns at 0, and pivots until no row is negative, or until one cannot be
// raised. That row is then a Farkas combination of the others. For x - 2 >= 0 and 1 - x >= 0, the
// first pivot raises x to 2, by writing it as 2 + r, where r is the first row. The second row is
// then -1 - r, which nothing raises. So the two rows add up to -1.
#pragma once

#include <map>

#include "algebra/term.hpp"
#include "urm/budget.hpp"

namespace algebra {

class Simplex {
 public:
  // Looks for values at which no row is negative. The rows must outlive this.
  Simplex(std::vector<const Polynomial*> rows, Budget& budget);

  [[nodiscard]] bool feasible() const { return !conflict_; }

  // If it is not: multiples of rows, by position, whose sum is negative whatever the unknowns are.
  [[nodiscard]] std::vector<std::pair<std::size_t, mpz_class>> conflict() const;

  // If it is: the value at the solution that was found.
  [[nodiscard]] mpq_class value(const Polynomial& polynomial) const;

  // Polynomials that are negative at that solution, and at none in whole numbers (Gomory's cuts).
  [[nodiscard]] std::vector<Polynomial> cuts() const;

 private:
  // scale * basic = cells[0] + the sum of cells[1 + j] * free_[j]. The monomials are numbered
  // first, and then the rows.
  struct Line {
    std::size_t basic;
    mpz_class scale;
    std::vector<mpz_class> cells;
  };

  void solve(Budget& budget);
  void pivot(Line& line, std::size_t column, Budget& budget);
  [[nodiscard]] Polynomial polynomial(std::size_t unknown) const;

  std::vector<const Polynomial*> rows_;
  std::vector<Monomial> monomials_;  // In rising order.
  std::vector<std::size_t> free_;
  std::vector<Line> lines_;
  std::optional<std::size_t> conflict_;
  std::vector<mpq_class> values_;
};

}  // namespace algebra
