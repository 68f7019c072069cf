// Says what a search found, in the user's names. All facts for a person about a loop are worded
// here and in reasons.cpp, and none of them is part of a claim.
#pragma once

#include "loops/closed/set.hpp"
#include "loops/leap/leap.hpp"
#include "loops/question.hpp"

namespace loops {

// Why a loop that has no last round, or a closed set, is never left.
urm::Endless explain(const Flow& flow, const Nest& nest);
urm::Endless explain(const Flow& flow, const closed::Set& set);

// The loops of an argument about all inputs. `letters` are the names of the first variables. Outer
// loops come before those inside them. Without a `naming`, it speaks of the registers.
std::vector<LoopReason> explain(const Flow& flow, const Argument& argument,
                                const std::vector<std::string>& letters, const Naming& naming = {});

// The tests of an Endless::Case, about these variables. Those about other registers are left out.
std::vector<std::string> restated(const std::string& tests,
                                  const std::vector<urm::Variable>& variables);

}  // namespace loops
