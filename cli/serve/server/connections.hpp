// Gives each connection a thread as it comes. cpp-httplib's own pool starts all of its threads at
// once, and hangs if the system refuses one.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>

#include <httplib.h>

namespace cli {

class Connections final : public httplib::TaskQueue {
 public:
  // How many of `wanted` threads a limit on the address space leaves room for. At least 1.
  static std::size_t affordable(std::size_t wanted);

  explicit Connections(std::size_t most) : most_(most) {}

  // Nothing before cpp-httplib 0.15, and from then on whether the connection was taken.
  using Taken = decltype(std::declval<TaskQueue>().enqueue({}));

  // Waits while `most` are being answered. If no thread can start, it answers this one itself.
  Taken enqueue(std::function<void()> answer) override;

  // Waits until all are answered.
  void shutdown() override;

 private:
  std::size_t most_;
  std::size_t open_ = 0;
  std::mutex mutex_;
  std::condition_variable closed_;
};

}  // namespace cli
