#include "urm/budget.hpp"

namespace urm {
namespace {

constexpr std::uint64_t kWorkBetweenLooks = 20'000;

}  // namespace

Budget::Budget(std::optional<std::chrono::nanoseconds> timeout, const std::atomic<bool>* interrupt)
    : interrupt_(interrupt) {
  const auto now = std::chrono::steady_clock::now();
  if (timeout && *timeout < std::chrono::steady_clock::time_point::max() - now) {
    deadline_ = now + *timeout;
  }
}

std::optional<std::chrono::nanoseconds> Budget::time_left() const {
  if (!deadline_) {
    return std::nullopt;
  }
  return std::max<std::chrono::nanoseconds>(*deadline_ - std::chrono::steady_clock::now(),
                                            std::chrono::nanoseconds(1));
}

bool Budget::is_over() const {
  return (interrupt_ != nullptr && *interrupt_) ||
         (deadline_ && std::chrono::steady_clock::now() > *deadline_);
}

void Budget::look_up() {
  next_look_ = spent_ + kWorkBetweenLooks;
  heed();
}

void Budget::heed() const {
  if (is_over()) {
    throw OutOfTime();
  }
}

}  // namespace urm
