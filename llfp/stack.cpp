#include "llfp/stack.hpp"

#include <cstring>
#include <exception>

#include <fmt/core.h>
#include <malloc.h>
#include <pthread.h>
#include <tbb/global_control.h>

#include "input/error.hpp"

namespace llfp {
namespace {

#ifdef URM_SPEC_SANITIZE
constexpr std::size_t kBytesPerLevel = 8192;
#else
constexpr std::size_t kBytesPerLevel = 1536;
#endif
constexpr int kHeapStep = 64 << 20;
constexpr std::size_t kLeastBytes = std::size_t{8} << 20;

struct Job {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

void* run(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  try {
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

}  // namespace

void with_deep_stacks(const input::Limits& limits, const std::function<void()>& work) {
  const std::size_t bytes = kLeastBytes + limits.nesting * kBytesPerLevel;
#ifdef M_TOP_PAD
  // Off the main thread, glibc would grow its heap by one system call a page.
  mallopt(M_TOP_PAD, kHeapStep);
#endif
  const tbb::global_control workers(tbb::global_control::thread_stack_size, bytes);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  Job job{work, nullptr};
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, run, &job);
  pthread_attr_destroy(&attributes);
  if (error != 0) {
    throw input::Error(input::Fault::limit,
                       fmt::format("cannot have a stack of {} MiB, which the limit nesting={} "
                                   "needs: {}",
                                   bytes >> 20U, limits.nesting, std::strerror(error)));
  }
  pthread_join(thread, nullptr);
  if (job.failure) {
    std::rethrow_exception(job.failure);
  }
}

}  // namespace llfp
