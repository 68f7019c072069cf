// The kernel recurses on terms, so its threads need stacks that match the nesting limit. On a
// smaller stack it refuses deep terms sooner; it never overflows one.
#pragma once

#include <functional>

#include "input/limits.hpp"

namespace llfp {

// Runs `work` on a thread with such a stack, gives TBB's workers the same, and passes on whatever
// it throws. Call it before anything has used TBB.
void with_deep_stacks(const input::Limits& limits, const std::function<void()>& work);

}  // namespace llfp
