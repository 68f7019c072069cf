// An affine lattice: one point, and all that whole multiples of some directions lead to from it.
//
// The points (1, 0), (3, 0) and (2, 5) span (1, 0) + i * (1, 5) + j * (0, 10). That is where y is a
// multiple of 5, and x + y / 5 is odd. The basis is kept triangular, by Euclid's algorithm.
#pragma once

#include <vector>

#include "loops/closed/vector.hpp"

namespace loops::closed {

class Lattice {
 public:
  // Adds a direction, or a point and so the direction to it. Returns whether the lattice grew.
  bool add(Vector vector);

  // Keeps the part where `form` is a multiple of `modulus`, which may be 0. Returns false if there
  // is none.
  bool cut(const Vector& form, Number modulus);

  // The greatest number that `form` moves in multiples of, or 0 if it stays as it is at the point.
  [[nodiscard]] Number stride(const Vector& form) const;
  [[nodiscard]] const Vector& point() const { return basis_.front(); }
  [[nodiscard]] const std::vector<Vector>& basis() const { return basis_; }

  // What sets its points apart from the other whole ones that obey the same equations.
  [[nodiscard]] std::vector<Constraint> congruences() const;

 private:
  // The point comes first. Unless it has been cut, each vector starts with more zeros than the
  // last, and then a positive entry.
  std::vector<Vector> basis_;
};

}  // namespace loops::closed
