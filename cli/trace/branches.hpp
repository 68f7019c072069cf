// Traces of Jumps alone, for other branch-prediction simulators. Instruction n, as the listing
// numbers it, has the address 0x1000 + 4n.
#pragma once

#include "cli/trace/outlet.hpp"
#include "urm/lab/tracer.hpp"

namespace cli {

// `<hex address> t|n` for each conditional Jump.
urm::Outcome write_branches(const urm::Flow& flow, const urm::RunOptions& options,
                            unsigned first_instruction, Outlet& outlet);

// MBPlib's SBBT, version 1.0.0, of all Jumps. Its header holds their count, so the program is run
// twice. If that is interrupted, what was written is not a whole trace.
urm::Outcome write_sbbt(const urm::Flow& flow, const urm::RunOptions& options,
                        unsigned first_instruction, Outlet& outlet);

}  // namespace cli
