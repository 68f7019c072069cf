#include "cli/running/run_summary.hpp"

#include <fmt/format.h>

#include "certify/trusted/pin.hpp"
#include "cli/running/endless_summary.hpp"
#include "cli/running/speculation_summary.hpp"
#include "cli/writing/numbers.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostRegisters = 12;

std::string registers_text(const urm::Store& store) {
  std::string text;
  std::size_t shown = 0;
  for (const auto& [holder, value] : store) {
    if (shown == kMostRegisters) {
      return fmt::format("{}; and {} more", text, store.size() - shown);
    }
    text +=
        fmt::format("{}R{} = {}", shown++ == 0 ? "" : "; ", urm::number(holder), friendly(value));
  }
  return store.empty() ? "every register 0" : text;
}

std::string ending(const RunSummary& run) {
  const urm::Outcome& outcome = run.outcome;
  const std::string steps = counted(outcome.steps, "step");
  if (outcome.status == urm::Status::halted && run.listing.result_is_steps) {
    return fmt::format("Halted after {}.", steps);
  }
  if (outcome.status == urm::Status::halted) {
    return fmt::format("Halted after {} with R{} = {}.", steps, urm::number(run.listing.result),
                       friendly(run.result()));
  }
  const std::string where =
      fmt::format("instruction {} with {}", outcome.instruction + run.listing.first_instruction,
                  registers_text(outcome.registers));
  if (outcome.status == urm::Status::diverges) {
    const std::string when = outcome.steps == 0 ? "from the start" : "after " + steps;
    return fmt::format("Never halts: {}, at {}.\n{}",
                       outcome.endless.invariant.empty()
                           ? "it enters an endless loop after " + steps
                           : "an invariant holds " + when,
                       where, endless_text(run.listing, outcome.endless));
  }
  return fmt::format("{} after {}, before {}.",
                     outcome.status == urm::Status::step_limit ? "Stopped at the step limit"
                     : outcome.status == urm::Status::timeout  ? "Timed out"
                                                               : "Interrupted",
                     steps, where);
}

}  // namespace

urm::Value RunSummary::result() const {
  if (listing.result_is_steps) {
    return outcome.steps;
  }
  const auto held = outcome.registers.find(listing.result);
  return held == outcome.registers.end() ? 0 : held->second;
}

std::string RunSummary::text() const {
  std::string lines = ending(*this);
  if (outcome.leapt > 0) {
    lines += fmt::format("\nLeapt {} of those steps.", friendly(outcome.leapt));
  }
  if (options.engine == urm::Engine::speculative) {
    lines += '\n' + speculation_text(*this);
  }
  if (!certified) {
    return lines + "\nNot certified.";
  }
  if (outcome.status != urm::Status::halted && outcome.status != urm::Status::diverges) {
    return lines +
           "\nIt is not settled whether the program halts: the certificate says only that "
           "the run gets this far.";
  }
  return lines + "\nCertified and checked.";
}

Json RunSummary::json() const {
  const bool halted = outcome.status == urm::Status::halted;
  Json object{{"status", urm::to_string(outcome.status)},
              {"result", halted ? Json(result().get_str()) : Json()},
              {"steps", outcome.steps.get_str()},
              {"leapt_steps", outcome.leapt.get_str()},
              {"registers", to_json(certify::claimed(outcome.registers))},
              {"certified", certified},
              {"speculation", nullptr}};
  if (outcome.status == urm::Status::diverges) {
    object["loop"] = endless_json(outcome.endless);
  }
  if (!halted) {
    object["instruction"] = outcome.instruction + 1;
  }
  if (options.engine == urm::Engine::speculative) {
    object["speculation"] = speculation_json(*this);
  }
  return object;
}

}  // namespace cli
