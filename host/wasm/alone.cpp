// WebAssembly has one thread and starts no program. This takes the place of ../threads.cpp and
// ../child.cpp there.
#include <cerrno>
#include <system_error>

#include <emscripten/em_asm.h>
#include <emscripten/stack.h>

#include "host/child.hpp"
#include "host/threads.hpp"

namespace host {

void with_threads(unsigned /*threads*/, const std::function<void()>& work) {
  work();
}

unsigned thread_count() {
  return 1;
}

int with_stacks(std::size_t /*bytes*/, const std::function<void()>& work) {
  work();
  return 0;
}

// That of the stack in memory, which holds only what has its address taken.
std::uintptr_t stack_end() {
  return emscripten_stack_get_end();
}

// Calls are on the engine's own stack, which cannot be seen. The script that started us knows it.
std::uint64_t stack_levels() {
  static const auto levels = static_cast<std::uint64_t>(EM_ASM_INT(return Module.stackLevels));
  return levels;
}

Child::Child(std::vector<std::string> /*words*/, int /*in*/, int /*out*/, int /*error*/) {
  throw std::system_error(ENOTSUP, std::generic_category());
}

// No Child is ever made, so there is none for these to act on.
Child::~Child() = default;

std::optional<Child::End> Child::end_within(std::chrono::milliseconds /*time*/) const {
  return std::nullopt;
}

void Child::keep_in_our_group() {}

void Child::kill_all() {}

}  // namespace host
