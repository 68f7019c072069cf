#include "cli/commands/commands.hpp"

namespace cli {

std::unique_ptr<Command> coq_command() {
  return nullptr;
}

}  // namespace cli
