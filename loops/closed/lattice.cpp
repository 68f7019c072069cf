#include "loops/closed/lattice.hpp"

#include <algorithm>

#include "urm/assertion.hpp"

namespace loops::closed {
namespace {

std::size_t pivot_of(const Vector& vector) {
  return static_cast<std::size_t>(
      std::find_if(vector.begin(), vector.end(), [](Number each) { return each != 0; }) -
      vector.begin());
}

// Euclid's algorithm. Afterwards `form` is 0 at `other`, and the two span what they did.
void gather(Vector& kept, Vector& other, const Vector& form) {
  while (dot(form, other) != 0) {
    kept = combine(1, kept, -(dot(form, kept) / dot(form, other)), other);
    std::swap(kept, other);
  }
}

}  // namespace

bool Lattice::add(Vector vector) {
  bool grew = false;
  for (std::size_t row = 0; !is_zero(vector); ++row) {
    const std::size_t pivot = pivot_of(vector);
    if (row == basis_.size() || pivot < pivot_of(basis_[row])) {
      basis_.insert(basis_.begin() + static_cast<std::ptrdiff_t>(row), Vector());
    } else if (pivot > pivot_of(basis_[row])) {
      continue;
    }
    Vector& known = basis_[row];
    if (known[pivot] != 0 && vector[pivot] % known[pivot] == 0) {
      vector = combine(1, vector, -vector[pivot] / known[pivot], known);
      continue;
    }
    grew = true;
    gather(known, vector, unit(pivot));
    known = combine(known[pivot] > 0 ? 1 : -1, known);
  }
  // Hermite's form keeps the entries small.
  for (std::size_t row = 1; row < basis_.size() && grew; ++row) {
    const std::size_t pivot = pivot_of(basis_[row]);
    for (std::size_t above = 0; above < row; ++above) {
      basis_[above] =
          combine(1, basis_[above], -(basis_[above][pivot] / basis_[row][pivot]), basis_[row]);
    }
  }
  return grew;
}

bool Lattice::cut(const Vector& form, Number modulus) {
  Vector moving{};
  for (std::size_t row = 1; row < basis_.size(); ++row) {
    gather(moving, basis_[row], form);
  }
  const Number step = dot(form, moving);
  const Number value = dot(form, point());
  const Number common = std::gcd(step, modulus);
  if (common == 0 ? value != 0 : value % common != 0) {
    return false;
  }
  Number count = modulus == 0 && step != 0 ? -value / step : 0;
  while (modulus != 0 && (value + Wide{count} * step) % modulus != 0) {
    ++count;
  }
  basis_[0] = combine(1, point(), count, moving);
  basis_.push_back(combine(modulus == 0 ? 0 : modulus / common, moving));
  std::erase(basis_, Vector());
  URM_ASSERT(point()[0] == 1 &&
             std::gcd(std::gcd(stride(form), dot(form, point())), modulus) == modulus);
  return true;
}

Number Lattice::stride(const Vector& form) const {
  Number common = 0;
  for (std::size_t row = 1; row < basis_.size() && common != 1; ++row) {
    common = std::gcd(common, dot(form, basis_[row]));
  }
  return common;
}

// How often a point takes each vector of the basis is a form over a denominator, and must be whole.
std::vector<Constraint> Lattice::congruences() const {
  std::vector<Constraint> counts;
  for (const Vector& vector : basis_) {
    const std::size_t pivot = pivot_of(vector);
    Constraint count{Constraint::Kind::multiple, unit(pivot), 1};
    for (std::size_t row = 0; row < counts.size(); ++row) {
      const Number both = small(Wide{count.modulus} / std::gcd(count.modulus, counts[row].modulus) *
                                counts[row].modulus);
      count.form = combine(both / count.modulus, count.form,
                           small(Wide{-basis_[row][pivot]} * (both / counts[row].modulus)),
                           counts[row].form);
      count.modulus = both;
    }
    const Number modulus = small(Wide{count.modulus} * vector[pivot]);
    const Number common = divisor_of(count.form, modulus);
    counts.push_back({count.kind, divided(count.form, common), modulus / common});
  }
  std::erase_if(counts, [](const Constraint& each) { return each.modulus == 1; });
  for (Constraint& each : counts) {
    for (Number& entry : each.form) {
      entry = remainder(entry, each.modulus);
    }
  }
  return counts;
}

}  // namespace loops::closed
