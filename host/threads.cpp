#include "host/threads.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <optional>
#include <vector>

#include <pthread.h>
#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "host/system.hpp"

namespace host {
namespace {

using tbb::global_control;

// The address space that a thread takes beside its stack, once it allocates.
constexpr std::size_t kHeapBytes = std::size_t{128} << 20;

thread_local bool has_stack_of_worker = false;

std::size_t worker_stack_bytes() {
  return global_control::active_value(global_control::thread_stack_size);
}

// `work` must outlive the thread, and throw nothing. Returns 0 or an errno.
int start(pthread_t& thread, std::size_t stack_bytes, std::function<void()>& work) {
  // Some systems take only whole pages.
  constexpr std::size_t kLargestPage = std::size_t{64} << 10;
  const auto run = [](void* argument) -> void* {
    (*static_cast<std::function<void()>*>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  int error =
      pthread_attr_setstacksize(&attributes, (stack_bytes / kLargestPage + 1) * kLargestPage);
  if (error == 0) {
    error = pthread_create(&thread, &attributes, run, &work);
  }
  pthread_attr_destroy(&attributes);
  return error;
}

// How many of `wanted` more threads can be alive at once, each with room for a heap.
unsigned try_threads(unsigned wanted) {
  std::vector<pthread_t> threads(wanted);
  std::mutex gate;
  std::function<void()> wait_at_gate = [&] { const std::lock_guard passing(gate); };
  unsigned started = 0;
  {
    const std::lock_guard shut(gate);
    while (started < wanted &&
           start(threads[started], worker_stack_bytes() + kHeapBytes, wait_at_gate) == 0) {
      ++started;
    }
  }
  for (unsigned index = 0; index < started; ++index) {
    pthread_join(threads[index], nullptr);
  }
  return started;
}

// TBB keeps its workers, so only those beyond the most so far are tried. One more is tried than is
// needed, which leaves room for the calling thread's own memory, and for a child process.
unsigned affordable(unsigned wanted) {
  static std::mutex mutex;
  static unsigned granted = 1;
  static bool exhausted = false;
  const std::lock_guard lock(mutex);
  if (wanted > granted && !exhausted) {
    granted += std::max(try_threads(wanted - granted + 1), 1U) - 1;
    exhausted = granted < wanted;
  }
  return std::min(wanted, granted);
}

// What a thread that someone else started has, unless they chose otherwise.
std::size_t usual_stack_bytes() {
  std::size_t bytes = 0;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_getstacksize(&attributes, &bytes);
  pthread_attr_destroy(&attributes);
  rlimit of_main{};
  getrlimit(RLIMIT_STACK, &of_main);
  return std::min<rlim_t>(bytes, of_main.rlim_cur);
}

// Where the system does not tell, a part of the stack is taken to be in use already.
std::uintptr_t estimate_stack_end() {
  const bool known = has_stack_of_worker || tbb::this_task_arena::current_thread_index() > 0;
  const std::size_t left = known ? worker_stack_bytes() / 8 * 7 : usual_stack_bytes() / 2;
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - left;
}

}  // namespace

void with_threads(unsigned threads, const std::function<void()>& work) {
  const auto allowed =
      static_cast<unsigned>(global_control::active_value(global_control::max_allowed_parallelism));
  static const std::optional<unsigned> quota = cpu_quota();
  threads = affordable(threads != 0 ? threads
                                    : std::min({thread_count(), allowed, quota.value_or(allowed)}));
  // An arena alone gets no more threads than there are cores.
  std::optional<global_control> more;
  if (threads > allowed) {
    more.emplace(global_control::max_allowed_parallelism, threads);
  }
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

unsigned thread_count() {
  return static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
}

int with_stacks(std::size_t bytes, const std::function<void()>& work) {
  tune_heap();
  const global_control workers(global_control::thread_stack_size, bytes);
  std::exception_ptr failure;
  std::function<void()> job = [&] {
    has_stack_of_worker = true;
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
  };
  pthread_t thread{};
  if (const int error = start(thread, worker_stack_bytes(), job); error != 0) {
    return error;
  }
  pthread_join(thread, nullptr);
  if (failure) {
    std::rethrow_exception(failure);
  }
  return 0;
}

std::uintptr_t stack_end() {
  thread_local const std::uintptr_t end = [] {
    const std::optional<std::uintptr_t> bottom = stack_bottom();
    return bottom ? *bottom : estimate_stack_end();
  }();
  return end;
}

std::uint64_t stack_levels() {
  return UINT64_MAX;
}

}  // namespace host
