// The commands, one to a file.
#pragma once

#include <memory>

#include "cli/base/command.hpp"

namespace cli {

std::unique_ptr<Command> check_command();
std::unique_ptr<Command> bench_command();
std::unique_ptr<Command> trace_command();
std::unique_ptr<Command> debug_command();
std::unique_ptr<Command> test_command();
std::unique_ptr<Command> mark_command();
std::unique_ptr<Command> decide_command();
std::unique_ptr<Command> report_command();
std::unique_ptr<Command> coq_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> serve_command();

}  // namespace cli
