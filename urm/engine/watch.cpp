#include "urm/engine/watch.hpp"

namespace urm {

using namespace std::chrono_literals;

Watch::Watch(const RunOptions& options, const Value& steps)
    : options_(options), steps_(steps), next_report_(start_ + 1s) {}

std::optional<Status> Watch::reason_at(Clock::time_point now) const {
  if (options_.interrupt != nullptr && options_.interrupt->load(std::memory_order_relaxed)) {
    return Status::interrupted;
  }
  if (options_.timeout && now - start_ >= *options_.timeout) {
    return Status::timeout;
  }
  return std::nullopt;
}

Budget Watch::budget() const {
  const auto& timeout = options_.timeout;
  return {timeout ? std::optional(*timeout - (Clock::now() - start_)) : std::nullopt,
          options_.interrupt};
}

bool Watch::stops(std::uint64_t steps) {
  // A run takes one step at least, since no certificate can speak of none.
  if (steps == 0 && steps_ == 0) {
    return false;
  }
  const Clock::time_point now = Clock::now();
  if (options_.progress && now >= next_report_) {
    next_report_ = now + 200ms;
    options_.progress(steps_ + steps);
  }
  reason_ = reason_ ? reason_ : reason_at(now);
  return reason_.has_value();
}

bool Watch::spin(bool breakable) const {
  const Clock::time_point start = Clock::now();
  for (Clock::time_point now = start; now - start < options_.check_cost; now = Clock::now()) {
    if (breakable && reason_at(now)) {
      return false;
    }
  }
  return true;
}

}  // namespace urm
