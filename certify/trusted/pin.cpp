#include "certify/trusted/pin.hpp"

#include <algorithm>

#include <fmt/format.h>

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

// A letter of the claim, and the one that was asked for in its place. Indices go at the end.
using Renaming = std::vector<std::pair<std::string, std::string>>;

// The last pair that has either letter must have both: so no index captures, and no letters merge.
bool paired(const Renaming& renaming, const std::string& proved, const std::string& asked) {
  const auto last = std::find_if(renaming.rbegin(), renaming.rend(), [&](const auto& pair) {
    return pair.first == proved || pair.second == asked;
  });
  return last != renaming.rend() && last->first == proved && last->second == asked;
}

bool same_tree(const urm::Formula& proved, const urm::Formula& asked, Renaming& renaming) {
  if (proved.form != asked.form || proved.number != asked.number ||
      proved.parts.size() != asked.parts.size()) {
    return false;
  }
  bool same = proved.form != urm::Form::letter || paired(renaming, proved.name, asked.name);
  for (std::size_t at = 0; same && at < proved.parts.size(); ++at) {
    const std::size_t outer = renaming.size();
    if (at == 1 && urm::binds(proved.form)) {
      renaming.emplace_back(proved.name, asked.name);
    }
    same = same_tree(proved.parts[at], asked.parts[at], renaming);
    renaming.resize(outer);
  }
  return same;
}

// A formula without letters as one number or word, if that takes less than a second or so.
urm::Formula worked_out(const urm::Formula& formula) {
  constexpr std::uint64_t kWork = 20'000'000;
  if (!urm::free_letters(formula).empty()) {
    return urm::inlined(formula);
  }
  const urm::Expected value = urm::evaluate(formula, {}, kWork);
  switch (value.kind) {
    case urm::Expected::Kind::number:
      return {urm::Form::number, {}, value.number};
    case urm::Expected::Kind::diverges:
      return {urm::Form::diverges};
    case urm::Expected::Kind::any:
      return {urm::Form::any};
    case urm::Expected::Kind::halts:
      return {urm::Form::halts};
    default:
      return urm::inlined(formula);
  }
}

// For a claim about one run.
std::optional<std::string> run_difference(const Claim& claim, Result result,
                                          const urm::Formula& asked) {
  if (claim.kind == Claim::Kind::reaches) {
    return "the proof does not say how the run ends";
  }
  if (claim.kind == Claim::Kind::diverges) {
    return asked.form == urm::Form::diverges
               ? std::nullopt
               : std::optional<std::string>("the proof is that the program never halts");
  }
  if (asked.form == urm::Form::diverges) {
    return "the proof is that the program halts";
  }
  if (asked.form == urm::Form::halts) {
    return std::nullopt;
  }
  if (!result && !claim.steps) {
    return "the proof does not count the steps";
  }
  const auto held = result ? claim.output.find(urm::number(*result)) : claim.output.end();
  const mpz_class value = !result ? *claim.steps : held == claim.output.end() ? 0 : held->second;
  if (asked.form == urm::Form::number && value == asked.number) {
    return std::nullopt;
  }
  return fmt::format(
      "the proof is that {} {}, not {}",
      result ? fmt::format("R{} ends at", urm::number(*result)) : "the number of steps is",
      value.get_str(), urm::to_string(asked));
}

std::optional<std::string> renamed_difference(const Claim& claim, Result result,
                                              const urm::Formula& asked, Renaming renaming) {
  if (claim.kind != Claim::Kind::computes) {
    return run_difference(claim, result, worked_out(asked));
  }
  if (auto difference = result_difference(claim, result)) {
    return difference;
  }
  // The numerals were held against the user's limit as the claim was read.
  const urm::Formula proved = urm::read_formula(claim.formula, {.numeral_bits = UINT64_MAX});
  if (same_tree(urm::inlined(proved), urm::inlined(asked), renaming) ||
      same_tree(worked_out(proved), worked_out(asked), renaming)) {
    return std::nullopt;
  }
  std::string renamed;
  for (const auto& [its, yours] : renaming) {
    renamed += its == yours ? ""
                            : fmt::format("{} its {} is your {}",
                                          renamed.empty() ? ", where" : " and", its, yours);
  }
  return fmt::format("the proof is of the formula {}, not {}{}", claim.formula,
                     urm::to_string(asked), renamed);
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

Starts starts(const Claim::Store& numbers, const std::map<mpz_class, std::string>& letters) {
  Starts all = letters;
  for (const auto& [holder, value] : numbers) {
    all.emplace(holder, value.get_str());
  }
  return all;
}

Starts starts(const urm::Store& numbers, const std::map<urm::Register, std::string>& letters) {
  Starts named;
  for (const auto& [holder, letter] : letters) {
    named.emplace(urm::number(holder), letter);
  }
  return starts(claimed(numbers), named);
}

std::optional<std::string> program_difference(const Claim& claim, const urm::Program& program) {
  if (claim.program.size() != program.size()) {
    return fmt::format("the proof is about a program of {} instructions, not {}",
                       claim.program.size(), program.size());
  }
  // A claim to reach a HALT is about that very one.
  const bool exactly = claim.kind == Claim::Kind::reaches &&
                       (claim.instruction > program.size() ||
                        claim.program.at(claim.instruction.get_ui() - 1).letter == 'H');
  // Were the HALTs elsewhere in the two programs, that would be a difference of its own.
  for (std::size_t index = 0; index < program.size(); ++index) {
    const Claim::Instruction asked = claimed(program[index]);
    if (exactly ? asked != claim.program[index]
                : with_one_halt(asked, claim.program) !=
                      with_one_halt(claim.program[index], claim.program)) {
      return fmt::format("the proof is about another program: its instruction {} is {}, not {}",
                         index + 1, claim.program[index].text(), asked.text());
    }
  }
  return std::nullopt;
}

std::optional<std::string> input_difference(const Claim& claim, const urm::Store& numbers,
                                            const std::map<urm::Register, std::string>& letters) {
  std::map<mpz_class, std::pair<std::string, std::string>> both;
  for (auto& [holder, start] : starts(claim.input, claim.letters)) {
    both[holder] = {std::move(start), "0"};
  }
  for (auto& [holder, start] : starts(numbers, letters)) {
    both.try_emplace(holder, "0", "").first->second.second = std::move(start);
  }
  // The first register that has each letter.
  std::map<std::string, mpz_class> first_proved;
  std::map<std::string, mpz_class> first_asked;
  for (const auto& [holder, start] : both) {
    const auto& [proved, asked] = start;
    if (urm::is_letter(proved) && urm::is_letter(asked)) {
      const mpz_class& one = first_proved.emplace(proved, holder).first->second;
      const mpz_class& other = first_asked.emplace(asked, holder).first->second;
      if (one != other) {
        return fmt::format("the proof is about another input: R{} and R{} start with {}",
                           std::min(one, other).get_str(), holder.get_str(),
                           one < other ? "the same letter" : "different letters");
      }
    } else if (proved != asked) {
      return fmt::format("the proof is about another input: R{} starts at {}, not {}",
                         holder.get_str(), proved, asked);
    }
  }
  return std::nullopt;
}

std::optional<std::string> result_difference(const Claim& claim, Result result) {
  const bool same = result ? !claim.result_is_steps && claim.result == urm::number(*result)
                           : claim.result_is_steps;
  if (claim.kind != Claim::Kind::computes || same) {
    return std::nullopt;
  }
  const std::string steps = "the number of steps";
  return fmt::format("the proof is about {}, not {}",
                     claim.result_is_steps ? steps : "the result in R" + claim.result.get_str(),
                     result ? fmt::format("R{}", urm::number(*result)) : steps);
}

std::optional<std::string> outcome_difference(const Claim& claim, Result result,
                                              const urm::Formula& formula) {
  Renaming renaming;
  for (const auto& [holder, letter] : claim.letters) {
    renaming.emplace_back(letter, letter);
  }
  return renamed_difference(claim, result, formula, renaming);
}

std::optional<std::string> function_difference(const Claim& claim, const urm::Store& numbers,
                                               const std::map<urm::Register, std::string>& letters,
                                               Result result, const urm::Formula& formula) {
  if (auto difference = input_difference(claim, numbers, letters)) {
    return difference;
  }
  Renaming renaming;
  for (const auto& [holder, letter] : letters) {
    renaming.emplace_back(claim.letters.at(urm::number(holder)), letter);
  }
  return renamed_difference(claim, result, formula, renaming);
}

}  // namespace certify
