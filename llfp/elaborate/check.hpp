// Type-checks LLFP as people write it: with implicit arguments, and predicates decided by search.
// None of this is trusted, since the kernel checks all that it yields.
#pragma once

#include <string>
#include <vector>

#include "llfp/check.hpp"
#include "llfp/reader.hpp"

namespace llfp::elaborate {

struct Checked {
  Summary summary;
  std::uint64_t skipped = 0;  // Twelf's directives on modes, totality, queries and the like.
  std::string printed{};      // The signature in explicit syntax, if that was asked for.
  std::vector<std::string> warnings{};
};

// A source named *.elf is read as Twelf reads it, and so are the files that a *.cfg lists. Any
// other is explicit until it says `%implicit.` Throws input::Error at the first fault.
Checked check(input::Source source, Dialect& imports, const CheckOptions& options = {},
              bool printing = false);

}  // namespace llfp::elaborate
