// Settles how many steps a program takes, for all inputs.
//
// The search is asked what the program computes in a clock, a spare register that is raised before
// each instruction. For `J(2,3,5) S(1) S(3) J(1,1,1)` it finds that the clock is 4 * R3 at the
// loop's head, and so 4 * y + 1 at the end. The certificate then names that register `steps`.
#pragma once

#include "certify/function.hpp"

namespace certify {

// As `settle`, but the result is the number of steps, whatever register the question names.
loops::Answer settle_steps(const loops::Question& question, const Options& options);

}  // namespace certify
