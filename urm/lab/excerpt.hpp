// The middle of a run, which can be played again and again on either engine. The start of a run is
// seldom like the rest of it, and finds the predictor cold; so each playing first warms up, with
// free checks and off the clock, on the steps that come just before.
#pragma once

#include <vector>

#include "urm/lab/cycle_model.hpp"

namespace urm {

class Excerpt {
 public:
  struct Counts {
    std::uint64_t conditional;
    std::uint64_t mispredicted;
    Cycles cycles;
  };

  // About `wanted` steps, in whole blocks, of the first `steps` that `flow` takes.
  Excerpt(const Flow& flow, std::uint64_t steps, std::uint64_t wanted);

  [[nodiscard]] std::uint64_t steps_before() const { return skipped_ + warm_up_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  // These heed the engine, the predictor, the depth and the check cost of `options`.
  [[nodiscard]] double seconds(const RunOptions& options) const;
  [[nodiscard]] Counts count(const RunOptions& options, const Processor& processor) const;

 private:
  class Player;

  const Flow& flow_;
  std::vector<std::uint64_t> cells_;  // Before the warm-up.
  BlockId block_ = 0;
  std::uint64_t skipped_ = 0;
  std::uint64_t warm_up_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace urm
