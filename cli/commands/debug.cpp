#include "cli/commands/commands.hpp"

namespace cli {

std::unique_ptr<Command> debug_command() {
  return nullptr;
}

}  // namespace cli
