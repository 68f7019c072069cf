// What is the same in every leap over one loop, whatever its numbers.
//
// How often an inner loop goes round is a parameter of the loop around it. A parameter that moves
// from round to round has its differences as further parameters. So a round adds polynomials to
// the cells, and k rounds have a closed form.
//
// The unknowns are the cells, then the parameters, and then one number of rounds.
//
// In a loop that counts R3 up to R2 and then raises R2, the inner count is a parameter p, and a
// round adds 1 to it. If each inner round raises R4, then R4 has gained pk + k(k - 1) / 2 after k.
#pragma once

#include <map>

#include "algebra/fraction.hpp"
#include "loops/names.hpp"

namespace loops {

struct Shape;

// One round, as it was seen.
struct Plan {
  // A block, or else an inner loop that starts there.
  struct Part {
    BlockId block;
    std::int8_t sign;  // Of the gap that its Jump tests.
    const Shape* inner = nullptr;

    bool operator==(const Part&) const = default;
  };

  std::vector<Part> parts;
  // For each parameter, how often a round adds the next to it: 1, -1, or 0 if it has no difference.
  // In turn, they make up the parameters and the last round of each inner loop.
  std::vector<std::int8_t> trends;

  bool operator==(const Plan&) const = default;
};

inline std::uint8_t way_of(const Flow& flow, const Plan::Part& part) {
  return flow.blocks()[part.block].exit == Exit::branch && part.sign == 0 ? 1 : 0;
}

// Polynomials that must not be negative. Of those that differ only in their constant, one is kept.
class Conditions {
 public:
  // The condition is that the key, a primitive polynomial, is `least` or more.
  struct Floor {
    Value least;
    bool firm = false;           // If not, it would do for the key to miss...
    std::vector<Value> holes{};  // ...these values.
  };

  void add(const NumberedPolynomial& condition);
  // `gap` must be positive, since it must not be 0.
  void add_gap(const NumberedPolynomial& gap);

  [[nodiscard]] const std::map<NumberedPolynomial, Floor>& floors() const { return floors_; }
  [[nodiscard]] std::vector<NumberedPolynomial> all() const;

 private:
  Floor* raise(const NumberedPolynomial& condition);

  std::map<NumberedPolynomial, Floor> floors_;
};

struct Round {
  // A condition on round k, by the powers of k.
  struct Bound {
    std::vector<NumberedPolynomial> coefficients;
    std::optional<std::vector<Value>> holes{};  // If it would do to miss these values.
  };

  // Throws TooHard if cells are passed round in a circle, or a polynomial gets too large.
  Round(const Flow& flow, Plan seen);

  Plan plan;
  std::size_t cells;            // With the zero cell.
  Unknown count;                // The unknown after the parameters.
  std::vector<Fraction> forms;  // Of each cell and parameter, after `count` rounds.
  std::vector<Unknown> moving;  // Those that do not stay as they are, in rising order.
  Fraction steps;               // Of `count` rounds.
  std::vector<Bound> bounds;
  std::size_t size = 0;     // A measure of its parts and polynomials.
  std::size_t largest = 0;  // The greatest size of this and any inner round.

  // The values for the unknowns of an inner loop. `parameter` moves on past those that it takes.
  template <class Number>
  std::vector<Number> arguments(const Round& inner, std::vector<Number> its_cells,
                                const std::vector<Number>& values, std::size_t& parameter) const {
    while (its_cells.size() <= inner.count) {
      its_cells.push_back(values[cells + parameter]);
      while (plan.trends[parameter++] != 0) {
      }
    }
    return its_cells;
  }

  // Moves the first of `values` on to the forms at all of them.
  void advance(std::vector<Fraction>& values) const;
};

// A polynomial in k is its value at 0, and k times a rest. It is also its value at `last`, and
// `last - k` times a rest. So it is not negative from 0 to `last` if that value and that rest are
// not. This gives the value, and leaves the coefficients of the rest.
template <class Number>
Number peel(std::vector<Number>& coefficients, bool at_last, const Number& last) {
  for (std::size_t power = coefficients.size(); at_last && --power > 0;) {
    coefficients[power - 1] += coefficients[power] * last;
    coefficients[power] = -coefficients[power];
  }
  Number value = std::move(coefficients.front());
  coefficients.erase(coefficients.begin());
  return value;
}

// A round, with the reason why its bounds hold from round 0 to round `count`.
struct Shape {
  Shape(const Round& its_round, std::vector<bool> its_ends, std::uint64_t its_serial);

  const Round& round;
  std::vector<bool> ends;  // For each coefficient of each bound, whether to peel it at the last.
  std::uint64_t serial;    // No other shape of the run has it, nor had it.
  std::vector<NumberedPolynomial> conditions;
};

}  // namespace loops
