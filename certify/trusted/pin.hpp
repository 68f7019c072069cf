// Holds a claim against what the user asked about. Each function says in words how the two differ,
// or returns nothing if they do not.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "certify/claim.hpp"
#include "urm/formula/formula.hpp"

namespace certify {

// What a formula or a value is about: a register, or else the number of steps.
using Result = std::optional<urm::Register>;
constexpr Result kSteps;

// `store` as a claim would have it.
Claim::Store claimed(const urm::Store& store);

// The number or the letter of each register that does not start at 0.
using Starts = std::map<mpz_class, std::string>;

Starts starts(const Claim::Store& numbers, const std::map<mpz_class, std::string>& letters);
Starts starts(const urm::Store& numbers, const std::map<urm::Register, std::string>& letters);

// All targets that halt count as one.
std::optional<std::string> program_difference(const Claim& claim, const urm::Program& program);

// The claim may name the letters otherwise, if two are the same there exactly when they are here.
std::optional<std::string> input_difference(
    const Claim& claim, const urm::Store& numbers,
    const std::map<urm::Register, std::string>& letters = {});

// Only a formula is about one result. Any other claim gives them all.
std::optional<std::string> result_difference(const Claim& claim, Result result);

// The program should do as `formula` says, which is in the claim's own letters. Two formulas agree
// if they are the same tree but for the names of indices, or have no letter and the same value.
std::optional<std::string> outcome_difference(const Claim& claim, Result result,
                                              const urm::Formula& formula);

// The input and the outcome together, where `formula` is in these `letters`.
std::optional<std::string> function_difference(const Claim& claim, const urm::Store& numbers,
                                               const std::map<urm::Register, std::string>& letters,
                                               Result result, const urm::Formula& formula);

}  // namespace certify
