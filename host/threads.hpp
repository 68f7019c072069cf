// How many threads there are, and their stacks. TBB ends the process if it cannot start a worker,
// so it is never asked for more than have been seen to start.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace host {

// Whether this is WebAssembly, which has one thread and can start no other program.
#ifdef __EMSCRIPTEN__
constexpr bool kAlone = true;
#else
constexpr bool kAlone = false;
#endif

// Runs `work` in a TBB arena of its own, with `threads` threads in all. For 0 it has as many as the
// caller's arena, which is one a core unless the caller made it, and no more than a CPU quota pays
// for. If the system cannot start so many, it has fewer.
void with_threads(unsigned threads, const std::function<void()>& work);

// Those of the arena that this is called in.
unsigned thread_count();

// Runs `work` on a thread with a stack of `bytes`, gives TBB's workers the same, and passes on
// whatever it throws. Returns 0, or the errno that kept the thread from starting.
[[nodiscard]] int with_stacks(std::size_t bytes, const std::function<void()>& work);

// An address down to which this thread's stack certainly reaches.
std::uintptr_t stack_end();

// How many levels of a term a recursion may enter, where addresses do not show all of the stack.
std::uint64_t stack_levels();

}  // namespace host
