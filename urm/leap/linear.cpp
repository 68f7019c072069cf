#include "urm/leap/linear.hpp"

namespace urm {
namespace {

void trim(std::vector<Value>& slopes) {
  while (!slopes.empty() && slopes.back() == 0) {
    slopes.pop_back();
  }
}

}  // namespace

const Value& Linear::slope(std::size_t level) const {
  static const Value none;
  return level < slopes.size() ? slopes[level] : none;
}

void Linear::set_slope(std::size_t level, const Value& slope) {
  if (level < slopes.size() || slope != 0) {
    slopes.resize(std::max(slopes.size(), level + 1));
    slopes[level] = slope;
    trim(slopes);
  }
}

void Linear::add(const Linear& other, const Value& factor) {
  if (factor == 0) {
    return;
  }
  mpz_addmul(constant.get_mpz_t(), other.constant.get_mpz_t(), factor.get_mpz_t());
  slopes.resize(std::max(slopes.size(), other.slopes.size()));
  for (std::size_t level = 0; level < other.slopes.size(); ++level) {
    mpz_addmul(slopes[level].get_mpz_t(), other.slopes[level].get_mpz_t(), factor.get_mpz_t());
  }
  trim(slopes);
}

Value Linear::slope_divisor() const {
  Value divisor;
  for (const Value& each : slopes) {
    divisor = gcd(divisor, each);
  }
  return divisor;
}

Value Linear::at(const std::vector<Value>& rounds) const {
  Value value = constant;
  for (std::size_t level = 0; level < slopes.size(); ++level) {
    value += slopes[level] * rounds[level];
  }
  return value;
}

Linear operator-(Linear left, const Linear& right) {
  static const Value minus_one = -1;
  left.add(right, minus_one);
  return left;
}

}  // namespace urm
