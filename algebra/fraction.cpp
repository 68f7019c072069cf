#include "algebra/fraction.hpp"

#include "algebra/polynomial_operations.hpp"

namespace algebra {

template <>
struct AtomTraits<Unknown> {
  static constexpr std::size_t kMostLimbs = SIZE_MAX;
  static std::size_t rank(Unknown atom) { return atom; }
};

template class BasicMonomial<Unknown>;
template class BasicPolynomial<Unknown>;

void evaluate(const NumberedPolynomial& polynomial, std::span<const Value> values, Value& result) {
  mpz_ptr sum = result.get_mpz_t();
  mpz_set_ui(sum, 0);
  Value product;
  for (const auto& [monomial, coefficient] : polynomial.summands()) {
    const std::span<const Unknown> atoms = monomial.atoms();
    if (atoms.empty()) {
      result += coefficient;
    } else if (atoms.size() == 1 && mpz_cmpabs_ui(coefficient.get_mpz_t(), 1) == 0) {
      // GMP copies a long number faster than it adds one to 0.
      const mpz_srcptr value = values[atoms[0]].get_mpz_t();
      if (sgn(result) == 0) {
        (sgn(coefficient) > 0 ? mpz_set : mpz_neg)(sum, value);
      } else {
        (sgn(coefficient) > 0 ? mpz_add : mpz_sub)(sum, sum, value);
      }
    } else {
      const Value* factor = &coefficient;
      for (const Unknown atom : atoms.subspan(1)) {
        product = *factor * values[atom];
        factor = &product;
      }
      mpz_addmul(sum, factor->get_mpz_t(), values[atoms[0]].get_mpz_t());
    }
  }
}

std::vector<NumberedPolynomial> coefficients(NumberedPolynomial polynomial, Unknown variable) {
  std::vector<NumberedPolynomial> all;
  do {
    NumberedPolynomial slope = polynomial.slope(variable);
    all.push_back(polynomial - slope * unknown(variable));
    polynomial = std::move(slope);
  } while (!polynomial.is_zero());
  return all;
}

Fraction::Fraction(NumberedPolynomial above, Value below)
    : top(std::move(above)), bottom(std::move(below)) {
  if (bottom != 1) {
    const Value common = gcd(gcd(top.content(), top.constant()), bottom);
    top = top.floored(common);
    bottom /= common;
  }
}

Fraction Fraction::at(std::span<const Fraction> values) const {
  auto value = evaluated<Fraction>(
      top, [&](Unknown each) -> auto& { return values[each]; });
  return {std::move(value.top), value.bottom * bottom};
}

void Fraction::at(std::span<const Value> values, Value& result) const {
  evaluate(top, values, result);
  if (bottom != 1) {
    mpz_divexact(result.get_mpz_t(), result.get_mpz_t(), bottom.get_mpz_t());
  }
}

// The sum of k^n is k^(n+1) / (n+1), less the sum of what the differences of that have too much.
Fraction Fraction::summed(Unknown variable) const {
  Fraction sum;
  for (Fraction rest = *this; !rest.top.is_zero();) {
    const std::vector<NumberedPolynomial> powers = coefficients(rest.top, variable);
    Fraction here{powers.back(), rest.bottom * powers.size()};
    Fraction next = here;
    for (std::size_t count = 0; count < powers.size(); ++count) {
      here = here * unknown(variable);
      next = next * (unknown(variable) + 1);
    }
    sum += here;
    rest += here - next;
  }
  return sum;
}

Fraction& Fraction::operator+=(const Fraction& other) {
  if (bottom == 1 && other.bottom == 1) {
    top += other.top;
    return *this;
  }
  return *this = {top * other.bottom + other.top * bottom, bottom * other.bottom};
}

}  // namespace algebra
