// Proof search, as a logic program runs, with the constants and the variables in scope as its
// rules. The kernel checks what it finds.
//
// `%predicate P by family.` asks whether any term has the type `family N`. That search goes to a
// depth that grows, so that a rule which loops hides no proof. `%solve` names the proof, so it must
// find the very one that Twelf does: the first, depth first.
#pragma once

#include <memory>

#include "llfp/elaborate/rules.hpp"
#include "llfp/elaborate/unifier.hpp"

namespace llfp::elaborate {

// Twelf's first proof of `goal`, or null. It solves the unknowns of `goal` on the way, and leaves
// open those that nothing determines.
Term first_proof(Term goal, Unknowns& unknowns, Unifier& unifier, Rules& rules);

// Whether a search finds a term of this type before it reaches a limit.
bool is_inhabited(Term type, const Scope& scope, Rules& rules, Meter& meter);

// Throws TypeError at `place` unless the subject can be the last argument of `family`, and its type
// tells the others. `rules` must outlive the oracle's use.
std::unique_ptr<const Oracle> searching_oracle(const Declaration& family, std::uint32_t place,
                                               Rules& rules, Meter& meter);

}  // namespace llfp::elaborate
