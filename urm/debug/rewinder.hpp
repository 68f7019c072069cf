// A run that can be moved to any of its steps, forwards or back.
//
// A run is deterministic, so going back is replaying from an earlier checkpoint. Checkpoints thin
// out with their distance from the present, so there are about log(steps) of them, and a short way
// back is a short replay. Long ways are left to the engine, which leaps over loops.
//
// A translated program has a clock, which each step of its own language raises once. Its steps are
// then those, and the run stands only just before an S(clock), or at the halt.
#pragma once

#include <atomic>
#include <vector>

#include "urm/budget.hpp"
#include "urm/flow.hpp"
#include "urm/run.hpp"
#include "urm/source_map.hpp"

namespace urm {

class Rewinder {
 public:
  // Long moves end early once `interrupt` is true, or `timeout` has passed.
  Rewinder(const Program& program, const Store& input, const input::Limits& limits,
           const std::atomic<bool>& interrupt, std::optional<Register> clock = {},
           std::optional<std::chrono::nanoseconds> timeout = {});

  [[nodiscard]] const Flow& flow() const { return flow_; }
  [[nodiscard]] const Value& steps() const { return clock_ ? now_.cells[*clock_] : now_.steps; }
  [[nodiscard]] const Value& plain_steps() const { return now_.steps; }
  [[nodiscard]] bool has_clock() const { return clock_.has_value(); }
  // The next one, counted from 0.
  [[nodiscard]] std::uint64_t instruction() const { return now_.instruction; }
  [[nodiscard]] bool halted() const { return flow_.halts_at(now_.instruction); }
  [[nodiscard]] bool interrupted() const {
    return late_ || interrupt_.load(std::memory_order_relaxed);
  }
  [[nodiscard]] const Value& value(Cell cell) const { return now_.cells[cell]; }
  [[nodiscard]] Value value(const Gap& gap) const;
  [[nodiscard]] Store store() const { return flow_.store(now_.cells); }
  [[nodiscard]] std::size_t checkpoints() const { return checkpoints_.size(); }

  // One step of a run that has not halted. Returns the cell that changed, or Flow::zero(). With a
  // clock it returns that, and any may have changed.
  Cell step();

  // Moves to step `target`, or to the halt if that is sooner.
  void seek(const Value& target);

  // Goes to where another run of this program ended, and on to the end of that step.
  void resume(const Outcome& outcome);

  // Runs to the halt, or to the entry of a loop that it can never leave, which it returns. It also
  // stops before the instruction `until`, if given, which must lie on every way to the halt.
  std::optional<Endless> finish(std::optional<std::uint64_t> until = {});

  // How the run goes on from here, as far as the engine gets in `patience`. Nothing moves.
  [[nodiscard]] Outcome foresee(std::chrono::nanoseconds patience) const;

 private:
  struct State {
    Value steps;
    std::uint64_t instruction;
    std::vector<Value> cells;
  };

  [[nodiscard]] Outcome run_on(RunOptions options, std::optional<std::uint64_t> until = {}) const;
  Cell plain_step();
  [[nodiscard]] bool stands_at(const Value& tick) const;
  void advance_to(Value tick);
  void adopt(const Outcome& outcome);
  void keep_checkpoint();

  const Program& program_;
  Flow flow_;
  input::Limits limits_;
  const std::atomic<bool>& interrupt_;
  std::optional<Cell> clock_;
  Budget time_;
  bool late_ = false;
  std::uint64_t interval_;  // Steps between checkpoints.
  std::uint64_t unkept_ = 0;
  State now_;
  std::vector<State> checkpoints_;  // In order of steps, from step 0 up to now.
};

// That of a translated program.
std::optional<Register> clock_of(const Listing& listing);

}  // namespace urm
