#include "cli/commands/commands.hpp"

namespace cli {

std::unique_ptr<Command> bench_command() {
  return nullptr;
}

}  // namespace cli
