// A run in progress: the machine, the clock, and the engine that the options chose.
#pragma once

#include "urm/engine/machine.hpp"
#include "urm/engine/stepper.hpp"

namespace urm {

constexpr std::uint64_t kLongestTurn = std::uint64_t{1} << 36;

class Run {
 public:
  // Throws input::Error for an option that makes no sense. `observer` may be null.
  Run(const Flow& flow, const RunOptions& its_options, Observer* observer);

  [[nodiscard]] bool can_go_on() const { return machine.can_go_on() && !watch.reason(); }

  // Gives the engine a turn, and returns its work. The first turn is counted in steps, and later
  // ones in that work, which can be far less.
  std::uint64_t step(std::uint64_t turn);

  // Takes the steps that are left before the halt or the step limit.
  Outcome finish();
  [[nodiscard]] Outcome standing(Status status, std::uint64_t instruction) const;

  const RunOptions& options;
  Machine machine;
  Watch watch;
  const std::unique_ptr<Stepper> engine;

 private:
  Observer* observer_;
};

}  // namespace urm
