#include "certify/pin.hpp"

#include <fmt/core.h>

namespace certify {
namespace {

Claim::Instruction claimed(const urm::Instruction& instruction) {
  const mpz_class first = urm::number(instruction.first);
  const mpz_class second = urm::number(instruction.second);
  switch (instruction.operation) {
    case urm::Operation::zero:
      return {'Z', {first}};
    case urm::Operation::successor:
      return {'S', {first}};
    case urm::Operation::transfer:
      return {'T', {first, second}};
    case urm::Operation::jump:
      return {'J', {first, second, mpz_class(instruction.target) + 1}};
    default:
      return {'H', {}};
  }
}

// A Jump past the end and a Jump to a HALT both halt, in the same number of steps.
Claim::Instruction with_one_halt(Claim::Instruction instruction,
                                 const std::vector<Claim::Instruction>& program) {
  if (instruction.letter == 'J') {
    mpz_class& target = instruction.operands.back();
    if (target > program.size() || program[target.get_ui() - 1].letter == 'H') {
      target = 0;
    }
  }
  return instruction;
}

}  // namespace

Claim::Store claimed(const urm::Store& store) {
  Claim::Store values;
  for (const auto& [holder, value] : store) {
    if (value != 0) {
      values.emplace(urm::number(holder), value);
    }
  }
  return values;
}

std::optional<std::string> program_difference(const Claim& claim, const urm::Program& program) {
  if (claim.program.size() != program.size()) {
    return fmt::format("the proof is about a program of {} instructions, not {}",
                       claim.program.size(), program.size());
  }
  // Were the HALTs elsewhere in the two programs, that would be a difference of its own.
  for (std::size_t index = 0; index < program.size(); ++index) {
    const Claim::Instruction asked = claimed(program[index]);
    if (with_one_halt(asked, claim.program) != with_one_halt(claim.program[index], claim.program)) {
      return fmt::format("the proof is about another program: its instruction {} is {}, not {}",
                         index + 1, claim.program[index].text(), asked.text());
    }
  }
  return std::nullopt;
}

std::optional<std::string> input_difference(const Claim& claim, const urm::Store& input) {
  Claim::Store proved = claim.input;
  Claim::Store asked = claimed(input);
  Claim::Store either = proved;
  either.insert(asked.begin(), asked.end());
  for (const auto& entry : either) {
    const mpz_class& holder = entry.first;
    if (proved[holder] != asked[holder]) {
      return fmt::format("the proof is about another input: R{} starts at {}, not {}",
                         holder.get_str(), proved[holder].get_str(), asked[holder].get_str());
    }
  }
  return std::nullopt;
}

std::optional<std::string> outcome_difference(const Claim& claim, urm::Register result,
                                              const std::optional<urm::Value>& expected) {
  if (claim.kind == Claim::Kind::reaches) {
    return "the proof does not say how the run ends";
  }
  if (claim.kind == Claim::Kind::diverges) {
    return expected ? std::optional<std::string>("the proof is that the program never halts")
                    : std::nullopt;
  }
  if (!expected) {
    return "the proof is that the program halts";
  }
  const auto held = claim.output.find(urm::number(result));
  const mpz_class value = held == claim.output.end() ? 0 : held->second;
  if (value == *expected) {
    return std::nullopt;
  }
  return fmt::format("the proof is that R{} ends at {}, not {}", urm::number(result),
                     value.get_str(), expected->get_str());
}

}  // namespace certify
