#pragma once

#include "certify/prover.hpp"
#include "cli/base/command.hpp"

namespace cli {

// The command that needs no name. `more_help` ends its --help.
std::unique_ptr<Command> run_command(std::string more_help,
                                     certify::Prover prover = certify::prove);

}  // namespace cli
