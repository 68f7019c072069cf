#include "cli/serve/server/connections.hpp"

#include <algorithm>
#include <system_error>
#include <thread>

#include <sys/resource.h>

namespace cli {

// Threads that start until one fails would leave none of them any memory to work in.
std::size_t Connections::affordable(std::size_t wanted) {
  constexpr rlim_t kOwnBytes = rlim_t{256} << 20;
  constexpr rlim_t kThreadBytes = rlim_t{80} << 20;  // A stack, and a heap of glibc's.
  rlimit space{};
  getrlimit(RLIMIT_AS, &space);
  return std::clamp<rlim_t>((std::max(space.rlim_cur, kOwnBytes) - kOwnBytes) / kThreadBytes, 1,
                            wanted);
}

Connections::Taken Connections::enqueue(std::function<void()> answer) {
  {
    std::unique_lock lock(mutex_);
    closed_.wait(lock, [&] { return open_ < most_; });
    ++open_;
  }
  const auto work = [this, answer = std::move(answer)] {
    answer();
    const std::lock_guard lock(mutex_);
    --open_;
    closed_.notify_one();
  };
  try {
    std::thread(work).detach();
  } catch (const std::system_error&) {
    work();
  }
  return static_cast<Taken>(true);
}

void Connections::shutdown() {
  std::unique_lock lock(mutex_);
  closed_.wait(lock, [&] { return open_ == 0; });
}

}  // namespace cli
