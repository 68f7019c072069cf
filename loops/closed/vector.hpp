// Short vectors of small integers. Entry 0 is a form's constant. It is 1 in a point, or else the
// point's denominator, and 0 in a direction.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <numeric>

#include "loops/names.hpp"

namespace loops::closed {

using Number = std::int64_t;

constexpr std::size_t kEntries = 14;
using Vector = std::array<Number, kEntries>;

// No sum of products of numbers overflows this, since each has been made `small`.
using Wide = __int128;

inline Number small(Wide number) {
  constexpr Wide kLimit = Wide{1} << 60U;
  return -kLimit < number && number < kLimit ? static_cast<Number>(number) : throw TooHard();
}

inline Vector unit(std::size_t entry) {
  Vector vector{};
  vector.at(entry) = 1;
  return vector;
}

inline bool is_zero(const Vector& vector) {
  return std::all_of(vector.begin(), vector.end(), [](Number each) { return each == 0; });
}

inline Number dot(const Vector& a, const Vector& b) {
  Wide sum = 0;
  for (std::size_t entry = 0; entry < kEntries; ++entry) {
    sum += Wide{a[entry]} * b[entry];
  }
  return small(sum);
}

// p * a + q * b.
inline Vector combine(Number p, const Vector& a, Number q = 0, const Vector& b = {}) {
  Vector sum;
  for (std::size_t entry = 0; entry < kEntries; ++entry) {
    sum[entry] = small(Wide{p} * a[entry] + Wide{q} * b[entry]);
  }
  return sum;
}

inline Vector shifted(Vector form, Number constant) {
  form[0] = small(form[0] + constant);
  return form;
}

inline Number divisor_of(const Vector& vector, Number divisor = 0) {
  for (const Number each : vector) {
    divisor = divisor == 1 || each == 0 ? divisor : std::gcd(divisor, each);
  }
  return divisor;
}

inline Vector divided(Vector vector, Number divisor) {
  for (std::size_t entry = 0; entry < kEntries && divisor > 1; ++entry) {
    vector[entry] /= divisor;
  }
  return vector;
}

// `vector` with enough of `tool` added that `form` is 0 at it, in lowest terms. `form` is positive
// at the tool.
inline Vector cancelled(const Vector& vector, const Vector& tool, const Vector& form) {
  const Number excess = dot(form, vector);
  if (excess == 0) {
    return vector;
  }
  const Number scale = dot(form, tool);
  const Number common = std::gcd(scale, excess);
  const Vector sum = combine(scale / common, vector, -excess / common, tool);
  return divided(sum, divisor_of(sum));
}

// From 0 to `modulus` - 1.
inline Number remainder(Number number, Number modulus) {
  return (number % modulus + modulus) % modulus;
}

// What is known of a form's value.
struct Constraint {
  enum class Kind { not_negative, zero, multiple };

  Kind kind;
  Vector form;
  Number modulus = 0;  // That it is a multiple of.
};

}  // namespace loops::closed
