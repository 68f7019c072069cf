// Polynomials with integer coefficients, in unknowns of any one kind, the atoms. The file that
// brings in a kind of atom includes polynomial_operations.hpp.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <gmpxx.h>

#include "urm/budget.hpp"

namespace algebra {

using urm::Budget, urm::TooHard;

// A product of atoms, the newest first. Monomials are ordered by degree, and then by their atoms.
template <class Atom>
class BasicMonomial {
 public:
  BasicMonomial() = default;
  explicit BasicMonomial(Atom atom) : atoms_{atom}, degree_(1) {}

  [[nodiscard]] std::span<const Atom> atoms() const { return {atoms_.data(), degree_}; }
  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] bool has(Atom atom) const;
  [[nodiscard]] std::optional<BasicMonomial> over(const BasicMonomial& divisor) const;

  // Throws TooHard if the degree gets too high.
  BasicMonomial operator*(const BasicMonomial& other) const;
  bool operator==(const BasicMonomial& other) const;
  std::strong_ordering operator<=>(const BasicMonomial& other) const;

 private:
  std::array<Atom, 11> atoms_{};
  std::size_t degree_ = 0;
};

template <class Atom>
class BasicPolynomial {
 public:
  using Monomial = BasicMonomial<Atom>;

  struct Summand {
    Monomial monomial;
    mpz_class coefficient;  // Never 0.

    bool operator==(const Summand&) const = default;
  };

  BasicPolynomial() = default;
  BasicPolynomial(long constant) : BasicPolynomial(mpz_class(constant)) {}
  BasicPolynomial(const mpz_class& constant) : BasicPolynomial(Monomial(), constant) {}
  explicit BasicPolynomial(const Monomial& monomial, const mpz_class& coefficient = 1);

  // The greatest monomial comes first, and the constant last.
  [[nodiscard]] const std::vector<Summand>& summands() const { return summands_; }
  [[nodiscard]] std::size_t size() const { return summands_.size(); }
  [[nodiscard]] std::size_t degree() const {
    return is_zero() ? 0 : summands_[0].monomial.degree();
  }
  [[nodiscard]] bool is_zero() const { return summands_.empty(); }
  [[nodiscard]] bool is_constant() const { return degree() == 0; }
  // Whether no coefficient is negative, so that no value is.
  [[nodiscard]] bool is_natural() const;
  [[nodiscard]] mpz_class constant() const;
  // The gcd of all coefficients but the constant.
  [[nodiscard]] mpz_class content() const;
  [[nodiscard]] std::vector<Atom> atoms() const;
  [[nodiscard]] bool has(Atom atom) const;

  // Without its constant, and divided by its content.
  [[nodiscard]] BasicPolynomial primitive() const {
    return (*this - constant()).floored(content());
  }

  // This is positive() - negative(), and both are natural.
  [[nodiscard]] BasicPolynomial positive() const;
  [[nodiscard]] BasicPolynomial negative() const { return (-*this).positive(); }

  // This is slope(atom) * atom + a rest that does not have the atom.
  [[nodiscard]] BasicPolynomial slope(Atom atom) const;
  // The quotient, if it is exact.
  [[nodiscard]] std::optional<BasicPolynomial> over(const BasicPolynomial& divisor) const;
  // Each coefficient divided and rounded down.
  [[nodiscard]] BasicPolynomial floored(const mpz_class& divisor) const;

  BasicPolynomial operator-() const;
  BasicPolynomial& operator+=(const BasicPolynomial& other);
  BasicPolynomial& operator-=(const BasicPolynomial& other) { return *this += -other; }
  friend BasicPolynomial operator+(BasicPolynomial left, const BasicPolynomial& right) {
    return left += right;
  }
  friend BasicPolynomial operator-(BasicPolynomial left, const BasicPolynomial& right) {
    return left -= right;
  }
  // Throws TooHard if the product gets too large.
  friend BasicPolynomial operator*(const BasicPolynomial& left, const BasicPolynomial& right) {
    return left.times(right);
  }
  bool operator==(const BasicPolynomial&) const = default;
  // An order for maps, which says nothing of values.
  bool operator<(const BasicPolynomial& other) const;

 private:
  [[nodiscard]] BasicPolynomial times(const BasicPolynomial& other) const;

  std::vector<Summand> summands_;
};

// `polynomial` with `value(atom)` put for each atom.
template <class Result, class Atom, class ValueOf>
Result evaluated(const BasicPolynomial<Atom>& polynomial, ValueOf value) {
  Result sum;
  for (const auto& [monomial, coefficient] : polynomial.summands()) {
    Result product(coefficient);
    for (const Atom atom : monomial.atoms()) {
      product = product * value(atom);
    }
    sum += product;
  }
  return sum;
}

}  // namespace algebra
