#include "cli/commands/commands.hpp"

namespace cli {

std::unique_ptr<Command> report_command() {
  return nullptr;
}

}  // namespace cli
