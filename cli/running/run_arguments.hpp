// The options of a run, in groups, for every command that runs a program.
#pragma once

#include "cli/base/arguments.hpp"
#include "urm/lab/cycle_model.hpp"
#include "urm/run.hpp"

namespace cli {

// --predictor and --depth.
void declare_speculation(Arguments& arguments, urm::RunOptions& options);

// --engine, the above, --threads, --check-cost and --leap.
void declare_engine(Arguments& arguments, urm::RunOptions& options);

// A hidden --leap that takes only `off`, for a command that never leaps.
void declare_no_leaps(Arguments& arguments);

// --threads.
unsigned read_threads(const std::string& word);
void declare_threads(Arguments& arguments, unsigned& threads);

// --check-latency, --check-units and --squash-penalty. Any of them sets `processor`.
void declare_processor(Arguments& arguments, std::optional<urm::Processor>& processor);

// For --help: the names of the predictors, and how to give their sizes.
std::string predictor_help();

// --max-steps and --timeout.
void declare_stops(Arguments& arguments, urm::RunOptions& options);

// The exit code of a run that ended so.
int exit_code(urm::Status status);

}  // namespace cli
