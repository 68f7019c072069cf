// Where a run stands, between two blocks.
#pragma once

#include <optional>
#include <vector>

#include "urm/flow.hpp"

namespace urm {

struct Machine {
  const Flow& flow;
  const std::optional<Value>& max_steps;
  std::vector<Value> cells = flow.input();
  BlockId next = 0;
  Value steps{};

  [[nodiscard]] const Block& block() const { return flow.blocks()[next]; }

  // How many of `wanted` steps the step limit still allows.
  [[nodiscard]] std::uint64_t allowed(std::uint64_t wanted) const {
    if (!max_steps) {
      return wanted;
    }
    const Value left = *max_steps - steps;
    return left < wanted ? left.get_ui() : wanted;
  }

  // Whether the next block neither halts nor passes the step limit.
  [[nodiscard]] bool can_go_on() const {
    return block().exit != Exit::halt && allowed(block().steps) == block().steps;
  }
};

}  // namespace urm
