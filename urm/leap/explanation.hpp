// Says in words why a loop can never be left.
#pragma once

#include "urm/leap/solver.hpp"
#include "urm/run.hpp"

namespace urm {

// `comparisons` are those of one round of `leap`, which has no last round.
Endless explain(const Flow& flow, const Leap& leap, const std::vector<Comparison>& comparisons);

}  // namespace urm
