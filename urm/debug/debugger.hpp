// A run with breakpoints, which stop it at the same steps whichever way it moves.
#pragma once

#include <functional>
#include <map>

#include "urm/debug/breakpoint.hpp"
#include "urm/debug/rewinder.hpp"

namespace urm {

// Why a move ended. With neither, it went as far as it was asked to, or as the run goes.
struct Stop {
  std::optional<unsigned> breakpoint{};
  std::optional<Endless> endless{};
};

class Debugger {
 public:
  Debugger(const Program& program, const Store& input, const input::Limits& limits,
           const std::atomic<bool>& interrupt, std::optional<Register> clock = {});

  [[nodiscard]] const Rewinder& run() const { return run_; }
  [[nodiscard]] Value value(const Gap& gap) const { return run_.value(gap); }
  [[nodiscard]] bool holds(const Condition& condition) const;

  [[nodiscard]] const std::map<unsigned, Breakpoint>& breakpoints() const { return breakpoints_; }
  // Returns its number.
  unsigned add(Breakpoint breakpoint);
  // Returns whether there was one of that number.
  bool remove(unsigned number);

  // By `count` steps, or without one as far as the run goes, but only to the next breakpoint.
  Stop forward(const std::optional<Value>& count) { return advance(count, std::nullopt); }
  Stop backward(const std::optional<Value>& count);
  // From within a call to its end, or back to its beginning, but only to the next breakpoint.
  Stop forward_to(std::uint64_t end) { return advance(std::nullopt, end); }
  Stop backward_to(std::uint64_t begin);
  // Goes to step 0, and says whether a breakpoint is there.
  Stop restart();

  // Told, once in a long move, if the run never halts and a breakpoint may yet be met.
  std::function<void()> on_endless;

 private:
  Stop advance(const std::optional<Value>& count, std::optional<std::uint64_t> until);
  void arm();
  std::optional<unsigned> step();
  [[nodiscard]] std::optional<unsigned> at_instruction() const;
  std::optional<Endless> look_ahead() const;

  Rewinder run_;
  std::map<unsigned, Breakpoint> breakpoints_;
  unsigned last_number_ = 0;
  // What the breakpoints look at, so that most steps need not look at the breakpoints.
  std::vector<std::uint8_t> marked_instructions_;
  std::vector<std::uint8_t> marked_cells_;
  std::map<unsigned, bool> held_;   // Whether each bare condition held before this step.
  std::map<unsigned, Value> seen_;  // What each watched variable held.
};

}  // namespace urm
