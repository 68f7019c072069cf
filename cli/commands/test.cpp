#include "cli/commands/commands.hpp"

namespace cli {

std::unique_ptr<Command> test_command() {
  return nullptr;
}

}  // namespace cli
