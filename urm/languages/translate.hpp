// The one way from a flowchart to a URM program.
#pragma once

#include "urm/source_map.hpp"

namespace urm {

enum class Purpose {
  run,         // The variables stay where they are, and `result_in` reads the result from them.
  proof,       // It ends by fetching the result into one register, which a formula is about.
  conversion,  // Likewise into R1. It counts no steps unasked, and ignores inputs too many.
};

// The result that is no variable.
constexpr std::string_view kSteps = "steps";

// Gives `listing` its program, its origins, its invariants and its map. `inputs` are a proof's.
// The variables have the same registers in a proof as in a run.
void translate(Translation source, Purpose purpose, Listing& listing, const input::Limits& limits,
               const Inputs& inputs = {});

// What a formula about `listing` is proved of. That is `listing` itself, if it is a URM program.
Listing for_proof(const Listing& listing, const Inputs& inputs, const input::Limits& limits);

// A variable or kSteps, as in "its R1" or "the exponent of 2".
std::string in_words(const Translation& source, std::string_view name);

}  // namespace urm
