// Inequalities that a class of states is supposed to obey, until a state breaks them. They take the
// place of a hull where widening would lose a slope.
//
// With coefficients up to 2, one guess is 2c - e - 8 >= 0. The point c = 1, e = 3 weakens it to
// 2c - e + 1 >= 0. The direction c = 1, e = 3 drops it, and so does a point that needs more than 8.
#pragma once

#include "loops/closed/polyhedron.hpp"

namespace loops::closed {

class Guesses {
 public:
  Guesses() = default;
  // Each primitive form on up to three of these entries, with no coefficient beyond `steepest`.
  Guesses(const std::vector<std::size_t>& entries, Number steepest, Budget& budget);

  // Makes them all hold of a point, a direction or a line.
  void admit(const Vector& vector, bool line, Budget& budget);
  // Cuts `hull` by each, the simplest first.
  void cut(Cone& hull, Budget& budget) const;

 private:
  struct Guess {
    std::array<std::uint8_t, 3> entries;
    std::array<std::int8_t, 3> factors;
    std::int8_t constant;

    // Without the constant.
    [[nodiscard]] Wide at(const Vector& vector) const;
    [[nodiscard]] int size() const;
  };

  std::int8_t largest_ = 0;  // Of the constants.
  std::vector<Guess> guesses_;
};

}  // namespace loops::closed
