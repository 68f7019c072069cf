#include "cli/running/states.hpp"

#include <fmt/format.h>

#include "cli/writing/numbers.hpp"
#include "urm/debug/rewinder.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

// A longer number says more as its prime powers.
constexpr std::uint64_t kMostGlancedBits = 128;
constexpr std::chrono::milliseconds kTimeToEndAStep{200};

}  // namespace

std::vector<urm::Variable> variables_of_run(const urm::Listing& listing, const urm::Flow& flow,
                                            std::uint64_t instruction) {
  std::vector<urm::Variable> variables;
  for (const urm::Register holder : listing.map ? flow.registers().first(0) : flow.registers()) {
    const std::string name = fmt::format("R{}", urm::number(holder));
    variables.push_back({name, holder, name});
  }
  return listing.map ? urm::variables_at(listing, instruction) : variables;
}

std::vector<std::pair<std::string, urm::Value>> held_at(const urm::Listing& listing,
                                                        std::uint64_t instruction,
                                                        const urm::Store& store) {
  std::vector<std::pair<std::string, urm::Value>> held;
  if (listing.map) {
    for (const urm::Variable& each : urm::variables_at(listing, instruction)) {
      held.emplace_back(each.name, urm::held_in(store, each.gap));
    }
  } else {
    for (const auto& [holder, value] : store) {
      held.emplace_back(fmt::format("R{}", urm::number(holder)), value);
    }
  }
  std::erase_if(held, [](const auto& each) { return each.second <= 0; });
  return held;
}

std::string whole_number_text(const urm::Listing& listing, const urm::Store& store) {
  const urm::Translation* const source = urm::translation_of(listing);
  if (source == nullptr || !source->is_fractran()) {
    return "";
  }
  const std::optional<urm::Value> whole = urm::whole_number(*source, store, kMostGlancedBits);
  return whole ? whole->get_str() : urm::prime_powers(*source, {store, {}});
}

std::string halted_text(const urm::Listing& listing, const urm::Store& store,
                        const urm::Value& plain_steps) {
  const std::string steps = counted(urm::steps_in(listing, store, plain_steps), "step");
  const std::string name = urm::result_name(listing);
  if (name == urm::kSteps) {
    return fmt::format("Halted after {}, and that is the result.", steps);
  }
  const std::optional<urm::Value> result =
      urm::result_in(listing, store, plain_steps, kMostGlancedBits);
  std::string value = result ? friendly(*result) : "";
  if (const urm::Translation* const source = urm::translation_of(listing);
      source != nullptr && source->result.empty()) {
    const std::string powers = urm::prime_powers(*source, {store, {}});
    value += !result ? powers : result->get_str() == powers ? "" : " = " + powers;
  }
  return fmt::format("Halted after {} with {} = {}.", steps, name, value);
}

std::string place_text(const urm::Listing& listing, std::uint64_t instruction) {
  return listing.map ? urm::place_of(listing, instruction)
                     : "instruction " + urm::number_at(listing, instruction);
}

std::string numbered_line(const urm::Listing& listing, std::uint64_t instruction) {
  const std::string number = urm::number_at(listing, instruction) + ':';
  const std::string written = input::printable(urm::written_at(listing, instruction));
  return written.starts_with(number) ? written : number + ' ' + written;
}

std::uint64_t body_at(const urm::Listing& listing, std::uint64_t instruction) {
  const auto call = listing.map && instruction < listing.origins.size()
                        ? listing.origins[instruction].call
                        : std::nullopt;
  return call ? listing.calls[*call].begin + urm::subprogram_of(listing, call).registers.size()
              : listing.program.size();
}

std::string passing_text(const urm::Listing& listing, std::uint64_t instruction) {
  if (listing.origins[instruction].call == urm::frame_at(listing, instruction)) {
    return "";
  }
  const std::vector<urm::Variable> variables =
      urm::variables_at(listing, body_at(listing, instruction));
  const auto column = [&](urm::Register holder) {
    const auto found = std::ranges::find(variables, urm::Gap(holder), &urm::Variable::gap);
    return found != variables.end() ? found->column : fmt::format("R{}", urm::number(holder));
  };
  const urm::Instruction& passes = listing.program[instruction];
  return passes.operation == urm::Operation::zero
             ? column(passes.first) + " := 0"
             : fmt::format("{} := {}", column(passes.second), column(passes.first));
}

urm::Outcome between_steps(const urm::Listing& listing, const urm::Outcome& outcome,
                           const input::Limits& limits) {
  urm::Outcome settled = outcome;
  if (urm::translation_of(listing) != nullptr && outcome.status != urm::Status::halted) {
    const std::atomic<bool> never = false;
    urm::Rewinder run(listing.program, outcome.registers, limits, never, urm::clock_of(listing),
                      kTimeToEndAStep);
    run.resume(outcome);
    settled.instruction = run.instruction();
    settled.registers = run.store();
  }
  return settled;
}

urm::RunOptions in_plain_steps(const urm::Listing& listing, const urm::Store& input,
                               urm::RunOptions options) {
  if (urm::translation_of(listing) == nullptr || !options.max_steps) {
    return options;
  }
  const std::atomic<bool> never = false;
  // The run itself needs time too.
  const urm::Budget time(options.timeout, nullptr);
  urm::Rewinder run(listing.program, input, options.limits,
                    options.interrupt != nullptr ? *options.interrupt : never,
                    urm::clock_of(listing),
                    options.timeout ? std::optional(*options.timeout / 2) : std::nullopt);
  run.seek(*options.max_steps);
  options.max_steps =
      run.halted() || run.interrupted() ? std::nullopt : std::optional(run.plain_steps());
  options.timeout = time.time_left();
  return options;
}

}  // namespace cli
