#include "cli/commands/commands.hpp"

namespace cli {

std::unique_ptr<Command> trace_command() {
  return nullptr;
}

}  // namespace cli
