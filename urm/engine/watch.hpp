// The clock of a run: its timeout, Ctrl-C, the progress report, and the cost of a slow check.
#pragma once

#include <chrono>
#include <optional>

#include "urm/budget.hpp"
#include "urm/run.hpp"

namespace urm {

class Watch {
 public:
  // `steps` counts those before the engine's present stretch. Both must outlive the watch.
  Watch(const RunOptions& options, const Value& steps);

  // Whether the run should stop, `steps` into the stretch. Also reports progress when it is due.
  bool stops(std::uint64_t steps);

  // A budget that ends when the run must.
  [[nodiscard]] Budget budget() const;

  // Why it should.
  [[nodiscard]] std::optional<Status> reason() const { return reason_; }

  // Spins for the cost of one check, on any thread. If `breakable`, it returns false instead as
  // soon as the run should stop.
  [[nodiscard]] bool spin(bool breakable) const;

  [[nodiscard]] std::chrono::nanoseconds check_cost() const { return options_.check_cost; }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::optional<Status> reason_at(Clock::time_point now) const;

  const RunOptions& options_;
  const Value& steps_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_report_;
  std::optional<Status> reason_;
};

}  // namespace urm
