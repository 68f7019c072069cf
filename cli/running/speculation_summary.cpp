#include "cli/running/speculation_summary.hpp"

#include <fmt/format.h>

#include "cli/running/columns.hpp"
#include "cli/writing/numbers.hpp"
#include "urm/predictors/predictor.hpp"
#include "urm/source_map.hpp"

namespace cli {
namespace {

// Nothing in a leap is guessed, so its steps do not count.
double mpki(const RunSummary& run, std::uint64_t mispredicted) {
  return per_thousand(mispredicted, run.outcome.steps - run.outcome.leapt);
}

Row counts_row(const RunSummary& run, std::string number, std::string text,
               const urm::JumpStatistics& counts) {
  return {std::move(number),
          std::move(text),
          friendly(counts.executed),
          friendly(counts.taken),
          friendly(counts.mispredicted),
          fmt::format("{:.3f}", mpki(run, counts.mispredicted)),
          friendly(counts.squashed_steps)};
}

}  // namespace

double per_thousand(std::uint64_t mispredicted, const urm::Value& steps) {
  return steps == 0 ? 0 : 1000 * static_cast<double>(mispredicted) / steps.get_d();
}

std::string speculation_text(const RunSummary& run) {
  const urm::Speculation& guessed = run.outcome.speculation;
  return fmt::format("Guessed {} ({}, depth {}): {} wrong, {} squashed.",
                     counted(guessed.conditional, "Jump"), run.options.predictor, run.options.depth,
                     friendly(guessed.mispredicted), counted(guessed.squashed_steps, "step"));
}

Json speculation_json(const RunSummary& run) {
  const urm::Speculation& guessed = run.outcome.speculation;
  Json jumps = Json::array();
  for (const urm::JumpStatistics& jump : guessed.jumps) {
    jumps.push_back({{"instruction", jump.instruction + 1},
                     {"executed", jump.executed},
                     {"taken", jump.taken},
                     {"mispredicted", jump.mispredicted},
                     {"squashed_steps", jump.squashed_steps},
                     {"mpki", mpki(run, jump.mispredicted)}});
  }
  return {{"predictor", run.options.predictor},
          {"depth", run.options.depth},
          {"conditional", guessed.conditional},
          {"mispredicted", guessed.mispredicted},
          {"squashed_steps", guessed.squashed_steps},
          {"taken", guessed.taken},
          {"mpki", mpki(run, guessed.mispredicted)},
          {"storage_bits", guessed.storage_bits},
          {"jumps", std::move(jumps)}};
}

std::string jumps_text(const RunSummary& run) {
  const urm::Speculation& guessed = run.outcome.speculation;
  std::vector<Row> rows{
      {"at", "Jump", "executed", "taken", "mispredicted", "MPKI", "squashed steps"}};
  for (const urm::JumpStatistics& jump : guessed.jumps) {
    const std::string call = urm::calls_around(run.listing, jump.instruction);
    rows.push_back(counts_row(run, urm::number_at(run.listing, jump.instruction),
                              input::printable(urm::written_at(run.listing, jump.instruction) +
                                               (call.empty() ? "" : " in " + call)),
                              jump));
  }
  rows.push_back(counts_row(
      run, "", "all",
      {0, guessed.conditional, guessed.taken, guessed.mispredicted, guessed.squashed_steps}));
  return fmt::format("{}The predictor is {}, and holds {}.", table_text("rlrrrrr", rows),
                     urm::full_predictor_name(run.options.predictor),
                     counted(guessed.storage_bits, "bit"));
}

std::string CycleSummary::text() const {
  return fmt::format(
      "Cycle model (check latency {}, {}, depth {}, squash penalty {}):\n"
      "{} stalling and {} speculating, a speed-up of {:.2f}.",
      processor.check_latency, counted(processor.check_units, "check unit"), depth,
      processor.squash_penalty, counted(cycles.stalling, "cycle"), friendly(cycles.speculating),
      cycles.speedup());
}

Json CycleSummary::json() const {
  return {{"check_latency", processor.check_latency},
          {"check_units", processor.check_units},
          {"depth", depth},
          {"squash_penalty", processor.squash_penalty},
          {"stalling", cycles.stalling},
          {"speculating", cycles.speculating},
          {"speedup", cycles.speedup()}};
}

}  // namespace cli
