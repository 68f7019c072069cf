// The options of a run, in groups, for every command that runs a program.
#pragma once

#include "cli/base/arguments.hpp"
#include "urm/run.hpp"

namespace cli {

// --predictor and --depth.
void declare_speculation(Arguments& arguments, urm::RunOptions& options);

// --engine, the above, --threads, --check-cost and --leap.
void declare_engine(Arguments& arguments, urm::RunOptions& options);

// --max-steps and --timeout.
void declare_stops(Arguments& arguments, urm::RunOptions& options);

// The exit code of a run that ended so.
int exit_code(urm::Status status);

}  // namespace cli
