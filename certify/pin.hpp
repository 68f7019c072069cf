// Holds a claim against what the user asked about. Each function says in words how the two differ,
// or returns nothing if they do not.
#pragma once

#include <optional>
#include <string>

#include "certify/claim.hpp"
#include "urm/program.hpp"

namespace certify {

// `store` as a claim would have it.
Claim::Store claimed(const urm::Store& store);

// All targets that halt count as one.
std::optional<std::string> program_difference(const Claim& claim, const urm::Program& program);

std::optional<std::string> input_difference(const Claim& claim, const urm::Store& input);

// The program should halt with `expected` in `result`, or never halt if nothing is expected.
std::optional<std::string> outcome_difference(const Claim& claim, urm::Register result,
                                              const std::optional<urm::Value>& expected);

}  // namespace certify
