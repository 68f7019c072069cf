// The two halves of a certified run. The first is trusted with nothing: the second believes only
// the claim that the kernel checked, and holds the engine's outcome against it.
#pragma once

#include "certify/run.hpp"

namespace certify {

struct Proved {
  urm::Outcome outcome;
  Claim claim;
};

Proved prove(const urm::Program& program, const urm::Store& input, const Options& options);

using Prover = decltype(&prove);

// certify::run with another first half, so that a test can put a fault into it.
urm::Outcome run(const urm::Program& program, const urm::Store& input, const Options& options,
                 Prover prover);

}  // namespace certify
