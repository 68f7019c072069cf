#include "cli/running/speculation_summary.hpp"

#include <fmt/core.h>

#include "cli/base/output.hpp"

namespace cli {

std::string speculation_text(const RunSummary& run) {
  const urm::Speculation& guessed = run.outcome.speculation;
  return fmt::format("Guessed {} ({}, depth {}): {} wrong, {} squashed.",
                     counted(guessed.conditional, "Jump"), run.options.predictor, run.options.depth,
                     friendly(guessed.mispredicted), counted(guessed.squashed_steps, "step"));
}

Json speculation_json(const RunSummary& run) {
  const urm::Speculation& guessed = run.outcome.speculation;
  return {{"predictor", run.options.predictor},
          {"depth", run.options.depth},
          {"conditional", guessed.conditional},
          {"mispredicted", guessed.mispredicted},
          {"squashed_steps", guessed.squashed_steps}};
}

}  // namespace cli
