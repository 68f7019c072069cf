// The part of a run's summary that is about its guesses.
#pragma once

#include "cli/running/run_summary.hpp"

namespace cli {

std::string speculation_text(const RunSummary& run);
Json speculation_json(const RunSummary& run);

}  // namespace cli
