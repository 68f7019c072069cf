// Finds what a declaration leaves out, as Twelf does. Each implicit argument and each hole is an
// unknown, and each typing rule an equation. Capitals, and the unknowns that stay unsolved, become
// the declaration's own implicit parameters. Whether a lock opens is left to the kernel.
#pragma once

#include "llfp/elaborate/search.hpp"
#include "llfp/elaborate/syntax.hpp"

namespace llfp::elaborate {

struct Written {
  Phrase* type = nullptr;  // Either may be null.
  Phrase* body = nullptr;
  std::size_t free_variables = 0;
  bool theorem = false;  // Then it must bind all its variables itself.
};

struct Explicit {
  Term type;
  Term body;
  std::size_t implicit;  // How many of its parameters are.
};

// Makes the type in `types` and the body in `bodies`. Throws TypeError.
Explicit reconstruct(const Written& written, const Names& names, Rules& rules, Meter& meter,
                     Terms& types, Terms& bodies);

// `%define c = M ... %solve d : A.` The last of `written` is the query, and its body is searched
// for. Their capitals are shared, and are unknowns too. Makes each in its own `storage`. Throws
// TypeError.
std::vector<Explicit> reconstruct_by_search(std::span<const Written> written, const Names& names,
                                            Rules& rules, Meter& meter, std::span<Terms> storage);

// The kernel's form of a pattern, in which each implicit argument is a hole.
Term reconstruct_pattern(const Phrase& pattern, const Names& names, Meter& meter, Terms& terms);

}  // namespace llfp::elaborate
