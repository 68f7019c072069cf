// Work for other threads. TBB skips a task in silence once its group, or any group around that, is
// cancelled, and a check that was skipped must not pass for one that found no fault. So every task
// of ours starts here: no caller's group can cancel it, and waiting fails unless it ran to its end.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#ifdef __EMSCRIPTEN__
#include "host/wasm/task_group.hpp"
#else
#include <tbb/task_group.h>
#endif

namespace host {

// One thread starts the tasks, and waits for them.
class Tasks {
 public:
  Tasks() = default;
  // Waits for the tasks, and drops whatever became of them.
  ~Tasks() noexcept;
  Tasks(const Tasks&) = delete;
  Tasks& operator=(const Tasks&) = delete;

  template <class Work>
  void run(Work work) {
    group_.run(counted(std::move(work)));
  }

  // Throws what a task threw, or input::Error if one did not run.
  void wait() {
    group_.wait();
    require_all_finished();
  }

  // The same as `run` and `wait`, but the task is not offered to another thread.
  template <class Work>
  void run_and_wait(Work work) {
    group_.run_and_wait(counted(std::move(work)));
    require_all_finished();
  }

 private:
  template <class Work>
  auto counted(Work work) {
    ++started_;
    return [this, work = std::move(work)] {
      work();
      finished_.fetch_add(1, std::memory_order_relaxed);
    };
  }
  void require_all_finished() const;

  std::size_t started_ = 0;
  std::atomic<std::size_t> finished_ = 0;
#ifdef __EMSCRIPTEN__
  SerialGroup group_;
#else
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::task_group group_{context_};
#endif
};

// Calls `work` with each index below `count`, on all threads of the arena, each of which takes the
// next index that is left. If calls throw, it throws what the one with the lowest index threw, and
// higher ones may be left out.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace host
