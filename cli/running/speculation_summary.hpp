// The part of a run's summary that is about its guesses.
#pragma once

#include "cli/running/run_summary.hpp"
#include "urm/lab/cycle_model.hpp"

namespace cli {

// Mispredictions per thousand instructions; 0 if there were none of those.
double per_thousand(std::uint64_t mispredicted, const urm::Value& steps);

// None of the texts has a final line end.
std::string speculation_text(const RunSummary& run);
Json speculation_json(const RunSummary& run);

// A table with a line for each conditional Jump that ran.
std::string jumps_text(const RunSummary& run);

struct CycleSummary {
  urm::Processor processor;
  std::uint32_t depth;
  urm::Cycles cycles;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] Json json() const;
};

}  // namespace cli
