#include "llfp/kernel/meter.hpp"

#include <pthread.h>

#include "input/error.hpp"

namespace llfp {
namespace {

// Room below the last frame for GMP's temporaries and for throwing.
constexpr std::uintptr_t kStackMargin = std::uintptr_t{512} << 10;

std::uintptr_t find_stack_floor() {
  pthread_attr_t attributes;
  void* lowest = nullptr;
  std::size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
  }
  return reinterpret_cast<std::uintptr_t>(lowest) + kStackMargin;
}

std::uintptr_t stack_floor() {
  thread_local const std::uintptr_t floor = find_stack_floor();
  return floor;
}

}  // namespace

Meter::Meter(const input::Limits& limits)
    : limits_(limits),
      work_left_(limits.work),
      depth_left_(limits.nesting),
      stack_floor_(stack_floor()) {}

void Meter::refuse_depth() const {
  if (depth_left_ == 0) {
    limits_.refuse(&input::Limits::nesting);
  }
  throw input::Error(input::Fault::limit, "a term is nested too deeply for this thread's stack");
}

}  // namespace llfp
