#include "urm/engine/batch.hpp"

#include <algorithm>

#include <tbb/task_arena.h>

namespace urm {
namespace {

using namespace std::chrono_literals;

// Handing a task to another thread costs about the first, and is lost in the second.
constexpr std::chrono::nanoseconds kLeastTask = 1us;
constexpr std::chrono::nanoseconds kAmpleTask = 16us;

}  // namespace

void Batch::check_slowly(std::size_t from, std::size_t to, bool breakable) {
  for (std::size_t index = from; index < std::min<std::size_t>(to, first_wrong_); ++index) {
    if (guesses[index].block->exit == Exit::branch && !watch_.spin(breakable)) {
      return;
    }
    if (wrong(index)) {
      for (std::size_t known = first_wrong_;
           index < known && !first_wrong_.compare_exchange_weak(known, index);) {
      }
    }
  }
}

void Batch::start_checks(bool breakable) {
  first_wrong_.store(size, std::memory_order_relaxed);
  const std::chrono::nanoseconds cost = watch_.check_cost();
  if (cost.count() == 0) {
    return;
  }
  const auto checks_in = [&](std::chrono::nanoseconds time) {
    return static_cast<std::size_t>(std::max<std::int64_t>(time / cost, 1));
  };
  const auto threads = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  const std::size_t share =
      std::clamp(size / threads, checks_in(kLeastTask), checks_in(kAmpleTask));
  for (std::size_t from = 0; from < size; from += share) {
    tasks_.run([this, from, share, breakable] { check_slowly(from, from + share, breakable); });
  }
}

std::size_t Batch::await_checks() {
  if (watch_.check_cost().count() > 0) {
    tasks_.wait();
    return first_wrong_;
  }
  // Free checks: a whole batch costs less than passing it to another core, so it is one task, and
  // the thread that would otherwise wait for it runs it.
  std::size_t right = 0;
  tasks_.run_and_wait([&] {
    std::size_t index = 0;
    while (index < size && !wrong(index)) {
      ++index;
    }
    right = index;
  });
  return right;
}

void Batch::cancel() {
  if (watch_.check_cost().count() > 0) {
    first_wrong_ = 0;
    tasks_.wait();
  }
}

}  // namespace urm
