// From instructions as they were written to a program. Every convention that changes what the code
// does must have been stated by then, or be beyond doubt.
#pragma once

#include <vector>

#include "urm/reader.hpp"
#include "urm/reader/spelling.hpp"

namespace urm {

// Sets the program, the first instruction and the warnings of `listing`, which has its labels.
void resolve(const std::vector<Written>& code, const Conventions& stated, const Text& text,
             Listing& listing);

}  // namespace urm
