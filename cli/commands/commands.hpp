// The commands, one to a file.
#pragma once

#include <memory>

#include "cli/base/command.hpp"

namespace cli {

std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> check_command();

}  // namespace cli
