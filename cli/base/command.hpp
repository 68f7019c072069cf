// A command of the program, and what all commands share: limits, signals, errors and exit codes.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "cli/base/arguments.hpp"
#include "input/error.hpp"
#include "input/limits.hpp"

namespace cli {

enum ExitCode : int {
  kSuccess = 0,
  kRejected = 1,  // A proof was rejected, or a test failed.
  kUnusable = 2,  // Bad usage, unreadable input, a limit passed, a failed write.
  kStopped = 3,
  kDiverges = 4,
};

class Command {
 public:
  virtual ~Command() = default;

  // One sentence, for --help.
  [[nodiscard]] virtual std::string description() const = 0;
  virtual void declare(Arguments& arguments) = 0;
  // Returns the exit code, or throws input::Error.
  virtual int execute(const input::Limits& limits) = 0;
};

// Parses `words` for `command`, executes it, and reports any error. Returns the exit code.
int dispatch(Command& command, const std::string& invocation, std::span<const std::string> words);

// Shows `error` on standard error, and returns its exit code.
int report(const input::Error& error);

}  // namespace cli
