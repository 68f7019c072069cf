// Reads a claim from the checked type of `result` and from %registers, and from nothing else.
#pragma once

#include <optional>
#include <vector>

#include "certify/claim.hpp"
#include "llfp/kernel/signature.hpp"

namespace certify {

// The register at each position of a store, or kClock. Without a list, position p is register p.
using Registers = std::optional<std::vector<mpz_class>>;

// `signature` has imported urm and perhaps more, and holds no constant of its own. Throws
// input::Error if a lemma is unproved, or if the type of `result` is no claim.
Claim read_claim(const llfp::Signature& signature, const Registers& registers);

}  // namespace certify
