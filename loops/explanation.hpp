// Says what a search found in the user's registers. All words for a person about a loop are made
// here, and none of them is part of a claim.
#pragma once

#include "loops/closed/set.hpp"
#include "loops/leap/leap.hpp"
#include "loops/question.hpp"

namespace loops {

// Why a loop that has no last round, or a closed set, is never left.
urm::Endless explain(const Flow& flow, const Nest& nest);
urm::Endless explain(const Flow& flow, const closed::Set& set);

// The loops of an argument about all inputs. `letters` are the names of the first variables. Outer
// loops come before those inside them.
std::vector<LoopReason> explain(const Flow& flow, const Argument& argument,
                                const std::vector<std::string>& letters);

}  // namespace loops
