// TBB's group of tasks, for one thread: each task runs as it is started.
#pragma once

#include <exception>
#include <utility>

namespace host {

class SerialGroup {
 public:
  // What a task throws is kept for `wait`, and no other task runs until then.
  template <class Work>
  void run(const Work& work) {
    try {
      if (!failure_) {
        work();
      }
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  void wait() {
    if (failure_) {
      std::rethrow_exception(std::exchange(failure_, nullptr));
    }
  }

  template <class Work>
  void run_and_wait(const Work& work) {
    run(work);
    wait();
  }

 private:
  std::exception_ptr failure_;
};

}  // namespace host
