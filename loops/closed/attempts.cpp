#include "loops/closed/attempts.hpp"

#include <algorithm>

#include "loops/trap.hpp"

namespace loops::closed {
namespace {

// Each is given its first work when those before it have had this much more.
constexpr std::uint64_t kHeadStart = 40'000;
constexpr std::uint64_t kWorkOnTrees = 400'000;
constexpr std::uint64_t kMostCounted = 120'000'000;

constexpr std::array kFinenesses{
    Fineness{},
    Fineness{.margin = 1},
    Fineness{.modulus = 3},
    Fineness{.margin = 1, .differences = true},
    Fineness{.modulus = 2},
    Fineness{.patience = 5},
    Fineness{.patience = 1},
    Fineness{.differences = true},
    Fineness{.margin = 2},
};

// Guesses have small constants, so they are tried only around the first state.
constexpr std::array kGuessing{
    Fineness{.steepest = 2},
    Fineness{.steepest = 3},
    Fineness{.steepest = 4},
    Fineness{.steepest = 6},
    Fineness{.margin = 1, .steepest = 4},
    Fineness{.modulus = 3, .steepest = 4},
};

}  // namespace

Attempts::Attempts(ControlGraph& graph, Origin origin) : graph_(graph), origin_(std::move(origin)) {
  for (const Fineness& each : kFinenesses) {
    attempts_.push_back({each, attempts_.size() + 1, attempts_.size() * kHeadStart});
  }
  for (std::size_t at = 0; at < kGuessing.size() && origin_.steps == 0; ++at) {
    attempts_.push_back({kGuessing.at(at), at + 1, (at + 1) * kFinenesses.size() * kHeadStart});
  }
}

// If no halt is in reach, no attempt is needed.
std::optional<Set> Attempts::begin() {
  std::optional<Set> found;
  budget_.attempt(kWorkOnTrees, [&] {
    if (graph_.may_halt(origin_.instruction)) {
      trees_ = grow_trees(graph_, origin_.instruction, budget_);
      return;
    }
    const Trap trap(graph_, origin_.instruction);
    found = {origin_, {}, {}};
    for (const std::uint64_t head : trap.cut_points) {
      found->regions.push_back({head, {}, {}, {}});
    }
    for (const Stretch* stretch : trap.stretches) {
      found->ways.insert({{stretch, false}, {stretch, true}});
    }
  });
  if (trees_.empty()) {
    attempts_.clear();
  }
  return found;
}

std::optional<Set> Attempts::advance() {
  if (trees_.empty()) {
    return begin();
  }
  const auto next = std::min_element(attempts_.begin(), attempts_.end(),
                                     [](auto& a, auto& b) { return a.counted < b.counted; });
  std::optional<AbstractInterpreter>& interpreter = next->interpreter;
  std::optional<Set> found;
  try {
    if (!interpreter) {
      interpreter.emplace(trees_, origin_, next->fineness, budget_);
    }
    const std::uint64_t before = work();
    const bool avoids_halts = interpreter->advance();
    next->counted += next->weight * (work() - before);
    if (avoids_halts && interpreter->is_closed()) {
      found = interpreter->set();
    } else if (avoids_halts && next->counted < kMostCounted) {
      return std::nullopt;
    }
  } catch (const TooHard&) {
    // That ends it too.
  }
  attempts_.erase(next);
  return found;
}

}  // namespace loops::closed
