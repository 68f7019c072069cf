#include "cli/running/run_summary.hpp"

#include <fmt/format.h>

#include "certify/trusted/pin.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/translated_claim.hpp"
#include "cli/running/endless_summary.hpp"
#include "cli/running/speculation_summary.hpp"
#include "cli/running/states.hpp"
#include "cli/writing/numbers.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostRegisters = 12;

std::string state_text(const urm::Listing& listing, const urm::Outcome& state) {
  if (const std::string whole = whole_number_text(listing, state.registers); !whole.empty()) {
    return "n = " + whole;
  }
  const auto held = held_at(listing, state.instruction, state.registers);
  std::string text;
  for (const auto& [name, value] : std::span(held).first(std::min(held.size(), kMostRegisters))) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : "; ", name, friendly(value));
  }
  if (held.size() > kMostRegisters) {
    return fmt::format("{}; and {} more", text, held.size() - kMostRegisters);
  }
  return !held.empty()                             ? text
         : urm::translation_of(listing) != nullptr ? "every variable 0"
                                                   : "every register 0";
}

std::string ending(const RunSummary& run) {
  const urm::Listing& listing = run.listing;
  const urm::Outcome outcome = between_steps(listing, run.outcome, run.options.limits);
  if (outcome.status == urm::Status::halted) {
    return halted_text(listing, outcome.registers, outcome.steps);
  }
  const urm::Value count = urm::steps_in(listing, outcome.registers, outcome.steps);
  const std::string steps = counted(count, "step");
  const std::string where = fmt::format("{}{} with {}", place_text(listing, outcome.instruction),
                                        urm::frame_at(listing, outcome.instruction) ? "," : "",
                                        state_text(listing, outcome));
  if (outcome.status == urm::Status::diverges) {
    const std::string when = count == 0 ? "from the start" : "after " + steps;
    return fmt::format("Never halts: {}, at {}.\n{}",
                       outcome.endless.invariant.empty()
                           ? "it enters an endless loop after " + steps
                           : "an invariant holds " + when,
                       where, endless_text(listing, outcome.endless));
  }
  return fmt::format("{} after {}, before {}.",
                     outcome.status == urm::Status::step_limit ? "Stopped at the step limit"
                     : outcome.status == urm::Status::timeout  ? "Timed out"
                                                               : "Interrupted",
                     steps, where);
}

Json run_source_json(const RunSummary& run) {
  const urm::Listing& listing = run.listing;
  const urm::Outcome outcome = between_steps(listing, run.outcome, run.options.limits);
  const bool halted = outcome.status == urm::Status::halted;
  Json object = source_json(listing, {run.input, {}});
  object["result"] = halted ? Json(run.result()) : Json();
  object["steps"] = urm::steps_in(listing, outcome.registers, outcome.steps).get_str();
  object["variables"] = Json::object();
  for (const auto& [name, value] : held_at(listing, outcome.instruction, outcome.registers)) {
    object["variables"][name] = value.get_str();
  }
  if (!halted && outcome.instruction < listing.program.size()) {
    object["line"] = listing.origins[outcome.instruction].line;
    object["place"] = urm::place_of(listing, outcome.instruction);
  }
  if (outcome.status == urm::Status::diverges) {
    object["loop"] = endless_source_json(listing, outcome.endless);
  }
  return object;
}

}  // namespace

std::string RunSummary::result() const {
  return urm::result_text(listing, outcome.registers, outcome.steps);
}

std::string RunSummary::text() const {
  std::string lines = read_as_text(listing, {input, {}}) + ending(*this);
  if (urm::translation_of(listing) != nullptr) {
    lines +=
        fmt::format("\nAs a URM program it has {}, and took {}.",
                    counted(listing.program.size(), "instruction"), counted(outcome.steps, "step"));
  }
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
              {"result", halted ? Json(result()) : Json()},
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
  if (listing.map) {
    object["source"] = run_source_json(*this);
  }
  return object;
}

}  // namespace cli
