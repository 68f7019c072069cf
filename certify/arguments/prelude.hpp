// Derived rules, which a derivation declares once it needs them.
#pragma once

#include "certify/emit/derivation.hpp"

namespace certify {

// Those of lemmas.llfp.
void declare_prelude(Derivation& derivation);

// The name of a rule that adds multiples of so many inequalities:
// {a} {b} {k1} {c1} {d1} ... holds (le c1 d1) -> ... lock Leq (...) holds (le a b).
std::string sum_rule(Derivation& derivation, std::size_t premises);

}  // namespace certify
