// A loop taken all at once: rounds 0 to `last` go the same way, and each adds `drift` to the cells.
// It is a plan for a proof, and is trusted no more than a guess is.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "urm/flow.hpp"
#include "urm/leap/linear.hpp"

namespace urm {

struct Leap {
  // A block and the way it is left, or else an inner loop.
  struct Part {
    BlockId block;
    std::uint8_t way;
    std::unique_ptr<Leap> inner{};
  };

  BlockId head = 0;
  // `start` and `last` are forms in the rounds of the enclosing loops.
  std::vector<Linear> start;
  std::vector<Value> drift;
  std::optional<Linear> last;  // Nothing if the loop can never be left.
  std::vector<Part> round;

  // The cells after the last round.
  [[nodiscard]] std::vector<Linear> end() const;
};

// Counts the steps of an outermost leap. The steps of a round are a polynomial in its number, of a
// degree no higher than the nesting, so a few rounds give the sum over any number of them.
class StepCount {
 public:
  StepCount(const Flow& flow, const Leap& leap);

  [[nodiscard]] Value of_rounds(const Value& rounds) const;

  // The most rounds, of `rounds`, that take no more than `steps`.
  [[nodiscard]] Value rounds_within(const Value& rounds, const Value& steps) const;

 private:
  StepCount(const Flow& flow, const Leap& leap, std::vector<Value>& outer_rounds);
  void sample(const Flow& flow, const Leap& leap, std::vector<Value>& outer_rounds);

  std::vector<Value> differences_;  // Newton's forward differences at round 0.
};

}  // namespace urm
