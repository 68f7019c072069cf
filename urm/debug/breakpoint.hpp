// Where a debugger stops.
#pragma once

#include <optional>
#include <variant>

#include "urm/source_map.hpp"

namespace urm {

// As in `R3 >= 10` or `R1 == R2`.
struct Condition {
  enum class Relation { equal, unequal, less, at_most, greater, at_least };

  Gap left;
  Relation relation;
  std::variant<Gap, Value> right;
};

struct Breakpoint {
  // Stops before this instruction, counted from 0, if the condition holds there.
  std::optional<std::uint64_t> instruction{};
  // Or stops after a step that changes this variable, if the condition holds then.
  std::optional<Gap> watched{};
  // With neither of those, stops after a step that makes the condition true.
  std::optional<Condition> condition{};
};

}  // namespace urm
