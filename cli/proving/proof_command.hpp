// urm-spec PROGRAM x y: what the command does in place of a run, given a letter, --expect or
// --like.
#pragma once

#include <optional>
#include <string>

#include "certify/run.hpp"
#include "cli/base/program_arguments.hpp"

namespace cli {

struct ProofCommand {
  const ProgramArguments& program;
  std::optional<std::string> expected;
  std::optional<std::string> output;
  bool json;
  std::optional<std::string> like{};  // The path of a model.

  // Returns the exit code.
  [[nodiscard]] int execute(Job job, certify::Options options) const;
};

}  // namespace cli
