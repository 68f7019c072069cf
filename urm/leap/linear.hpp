// A linear form in the round numbers of nested loops. Level 0 is the outermost loop.
#pragma once

#include <vector>

#include "urm/program.hpp"

namespace urm {

struct Linear {
  Value constant{};
  std::vector<Value> slopes{};  // For each level. The last is not 0.

  [[nodiscard]] bool is_constant() const { return slopes.empty(); }
  [[nodiscard]] const Value& slope(std::size_t level) const;
  void set_slope(std::size_t level, const Value& slope);

  // Adds `factor` times `other`.
  void add(const Linear& other, const Value& factor);

  // The greatest common divisor of the slopes, or 0 if there are none.
  [[nodiscard]] Value slope_divisor() const;

  [[nodiscard]] Value at(const std::vector<Value>& rounds) const;

  bool operator==(const Linear&) const = default;
};

Linear operator-(Linear left, const Linear& right);

}  // namespace urm
