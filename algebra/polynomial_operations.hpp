// The members of the templates in polynomial.hpp, to be instantiated once for each kind of atom.
#pragma once

#include <algorithm>

#include "algebra/polynomial.hpp"

namespace algebra {

// Has `rank(atom)`, which is greater for a newer one, and `kMostLimbs`, the size of the largest
// coefficient that is multiplied.
template <class Atom>
struct AtomTraits;

template <class Atom>
bool BasicMonomial<Atom>::has(Atom atom) const {
  return std::find(atoms().begin(), atoms().end(), atom) != atoms().end();
}

template <class Atom>
std::optional<BasicMonomial<Atom>> BasicMonomial<Atom>::over(const BasicMonomial& divisor) const {
  BasicMonomial quotient;
  std::size_t taken = 0;
  for (const Atom atom : atoms()) {
    if (taken < divisor.degree_ && divisor.atoms_[taken] == atom) {
      ++taken;
    } else {
      quotient.atoms_[quotient.degree_++] = atom;
    }
  }
  return taken == divisor.degree_ ? std::optional(quotient) : std::nullopt;
}

template <class Atom>
BasicMonomial<Atom> BasicMonomial<Atom>::operator*(const BasicMonomial& other) const {
  BasicMonomial product;
  product.degree_ = degree_ + other.degree_;
  if (product.degree_ > atoms_.size()) {
    throw TooHard();
  }
  std::merge(atoms().begin(), atoms().end(), other.atoms().begin(), other.atoms().end(),
             product.atoms_.begin(),
             [](Atom a, Atom b) { return AtomTraits<Atom>::rank(a) > AtomTraits<Atom>::rank(b); });
  return product;
}

template <class Atom>
bool BasicMonomial<Atom>::operator==(const BasicMonomial& other) const {
  return std::is_eq(*this <=> other);
}

template <class Atom>
std::strong_ordering BasicMonomial<Atom>::operator<=>(const BasicMonomial& other) const {
  if (degree_ != other.degree_) {
    return degree_ <=> other.degree_;
  }
  for (std::size_t index = 0; index < degree_; ++index) {
    if (atoms_[index] != other.atoms_[index]) {
      return AtomTraits<Atom>::rank(atoms_[index]) <=> AtomTraits<Atom>::rank(other.atoms_[index]);
    }
  }
  return std::strong_ordering::equal;
}

template <class Atom>
BasicPolynomial<Atom>::BasicPolynomial(const Monomial& monomial, const mpz_class& coefficient) {
  if (coefficient != 0) {
    summands_.push_back({monomial, coefficient});
  }
}

template <class Atom>
bool BasicPolynomial<Atom>::is_natural() const {
  return std::all_of(summands_.begin(), summands_.end(),
                     [](const Summand& each) { return each.coefficient > 0; });
}

template <class Atom>
mpz_class BasicPolynomial<Atom>::constant() const {
  return is_zero() || summands_.back().monomial.degree() > 0 ? 0 : summands_.back().coefficient;
}

template <class Atom>
mpz_class BasicPolynomial<Atom>::content() const {
  mpz_class divisor = 0;
  for (const auto& [monomial, coefficient] : summands_) {
    if (monomial.degree() > 0 && divisor != 1) {
      divisor = gcd(divisor, coefficient);
    }
  }
  return divisor;
}

template <class Atom>
std::vector<Atom> BasicPolynomial<Atom>::atoms() const {
  std::vector<Atom> found;
  for (const Summand& each : summands_) {
    for (const Atom atom : each.monomial.atoms()) {
      if (std::find(found.begin(), found.end(), atom) == found.end()) {
        found.push_back(atom);
      }
    }
  }
  return found;
}

template <class Atom>
bool BasicPolynomial<Atom>::has(Atom atom) const {
  return std::any_of(summands_.begin(), summands_.end(),
                     [&](const Summand& each) { return each.monomial.has(atom); });
}

template <class Atom>
BasicPolynomial<Atom> BasicPolynomial<Atom>::positive() const {
  BasicPolynomial part;
  std::copy_if(summands_.begin(), summands_.end(), std::back_inserter(part.summands_),
               [](const Summand& each) { return each.coefficient > 0; });
  return part;
}

template <class Atom>
BasicPolynomial<Atom> BasicPolynomial<Atom>::slope(Atom atom) const {
  BasicPolynomial quotient;
  for (const auto& [monomial, coefficient] : summands_) {
    if (monomial.has(atom)) {
      quotient.summands_.push_back({monomial.over(Monomial(atom)).value(), coefficient});
    }
  }
  return quotient;
}

template <class Atom>
std::optional<BasicPolynomial<Atom>> BasicPolynomial<Atom>::over(
    const BasicPolynomial& divisor) const {
  if (divisor.is_zero()) {
    return std::nullopt;
  }
  const Summand& lead = divisor.summands_[0];
  BasicPolynomial quotient;
  for (BasicPolynomial rest = *this; !rest.is_zero();) {
    const Summand& top = rest.summands_[0];
    const std::optional<Monomial> factor = top.monomial.over(lead.monomial);
    if (!factor || top.coefficient % lead.coefficient != 0) {
      return std::nullopt;
    }
    const BasicPolynomial step(*factor, top.coefficient / lead.coefficient);
    quotient += step;
    rest -= step * divisor;
  }
  return quotient;
}

template <class Atom>
BasicPolynomial<Atom> BasicPolynomial<Atom>::floored(const mpz_class& divisor) const {
  BasicPolynomial quotient;
  for (Summand each : summands_) {
    mpz_fdiv_q(each.coefficient.get_mpz_t(), each.coefficient.get_mpz_t(), divisor.get_mpz_t());
    if (each.coefficient != 0) {
      quotient.summands_.push_back(std::move(each));
    }
  }
  return quotient;
}

template <class Atom>
BasicPolynomial<Atom> BasicPolynomial<Atom>::operator-() const {
  BasicPolynomial negated = *this;
  for (Summand& each : negated.summands_) {
    each.coefficient = -each.coefficient;
  }
  return negated;
}

template <class Atom>
BasicPolynomial<Atom>& BasicPolynomial<Atom>::operator+=(const BasicPolynomial& other) {
  if (&other == this) {
    return *this = *this * 2;
  }
  std::vector<Summand> sum;
  sum.reserve(size() + other.size());
  auto ours = summands_.begin();
  for (const Summand& theirs : other.summands_) {
    for (; ours != summands_.end() && ours->monomial > theirs.monomial; ++ours) {
      sum.push_back(std::move(*ours));
    }
    if (ours == summands_.end() || ours->monomial != theirs.monomial) {
      sum.push_back(theirs);
      continue;
    }
    ours->coefficient += theirs.coefficient;
    if (ours->coefficient != 0) {
      sum.push_back(std::move(*ours));
    }
    ++ours;
  }
  std::move(ours, summands_.end(), std::back_inserter(sum));
  summands_ = std::move(sum);
  return *this;
}

template <class Atom>
BasicPolynomial<Atom> BasicPolynomial<Atom>::times(const BasicPolynomial& other) const {
  constexpr std::size_t kMostSummands = 20'000;
  if (size() > other.size()) {
    return other * *this;
  }
  if (size() * other.size() > kMostSummands) {
    throw TooHard();
  }
  BasicPolynomial product;
  for (const auto& [monomial, coefficient] : summands_) {
    if (mpz_size(coefficient.get_mpz_t()) > AtomTraits<Atom>::kMostLimbs) {
      throw TooHard();
    }
    BasicPolynomial multiple;
    multiple.summands_.reserve(other.size());
    for (const Summand& each : other.summands_) {
      multiple.summands_.push_back({monomial * each.monomial, coefficient * each.coefficient});
    }
    if (product.is_zero()) {
      product = std::move(multiple);
    } else {
      product += multiple;
    }
  }
  return product;
}

template <class Atom>
bool BasicPolynomial<Atom>::operator<(const BasicPolynomial& other) const {
  return std::lexicographical_compare(
      summands_.begin(), summands_.end(), other.summands_.begin(), other.summands_.end(),
      [](const Summand& a, const Summand& b) {
        return a.monomial == b.monomial ? a.coefficient < b.coefficient : a.monomial < b.monomial;
      });
}

}  // namespace algebra
