// Polynomials in numbered unknowns with rational coefficients, such as k * (k - 1) / 2.
#pragma once

#include "algebra/polynomial.hpp"
#include "urm/program.hpp"

namespace algebra {

using urm::Value;
using Unknown = std::uint32_t;
using NumberedPolynomial = BasicPolynomial<Unknown>;

inline NumberedPolynomial unknown(std::size_t number) {
  return NumberedPolynomial(NumberedPolynomial::Monomial(static_cast<Unknown>(number)));
}

// Sets `result`, which is none of `values`, to the polynomial's value at those.
void evaluate(const NumberedPolynomial& polynomial, std::span<const Value> values, Value& result);

// The coefficients of the powers of `variable`, from the power 0 on.
std::vector<NumberedPolynomial> coefficients(NumberedPolynomial polynomial, Unknown variable);

// In lowest terms.
struct Fraction {
  NumberedPolynomial top;
  Value bottom = 1;

  Fraction() = default;
  Fraction(const Value& constant) : top(constant) {}
  Fraction(NumberedPolynomial above, Value below = 1);

  // With `values` put for the unknowns.
  [[nodiscard]] Fraction at(std::span<const Fraction> values) const;
  // The same for numbers at which it is whole, as `evaluate` does it.
  void at(std::span<const Value> values, Value& result) const;

  // The sum of its values where `variable` is 0, 1 and so on, up to 1 less than `variable`.
  [[nodiscard]] Fraction summed(Unknown variable) const;

  Fraction& operator+=(const Fraction& other);
  friend Fraction operator+(Fraction left, const Fraction& right) { return left += right; }
  friend Fraction operator+(Fraction left, std::uint32_t right) { return left += Value(right); }
  friend Fraction operator-(Fraction left, const Fraction& right) {
    return left += {-right.top, right.bottom};
  }
  friend Fraction operator*(const Fraction& left, const Fraction& right) {
    return {left.top * right.top, left.bottom * right.bottom};
  }
  bool operator==(const Fraction&) const = default;
};

}  // namespace algebra
