#include "cli/proving/inquiry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "certify/steps.hpp"
#include "urm/budget.hpp"
#include "urm/languages/translate.hpp"

namespace cli {

Inquiry::Inquiry(const urm::Listing& read, const urm::Inputs& inputs,
                 std::optional<urm::Formula> formula, const input::Limits& limits)
    : listing(urm::for_proof(read, inputs, limits)),
      question{listing.program, inputs.numbers, inputs.letters, listing.result, std::move(formula)},
      runs_(urm::translation_of(read) != nullptr ? read.program : urm::Program()) {
  if (listing.map) {
    question.naming = [named = listing](std::uint64_t at) { return urm::variables_at(named, at); };
  }
  const std::set<std::string> given = urm::letters_in(inputs.letters);
  for (const urm::Invariant& each : listing.invariants) {
    const auto place = [&](std::size_t) { return input::Place{listing.name}; };
    urm::Formula test = urm::read_invariant({each.test, place}, limits);
    std::set<std::string> missing = urm::free_letters(test);
    std::erase_if(missing, [&](const std::string& letter) { return given.contains(letter); });
    if (missing.empty()) {
      question.hints.push_back({each.instruction, std::move(test)});
      hint_lines.push_back(each.line);
    } else {
      warn(each.line, fmt::format("no input is {}", fmt::join(missing, " or ")));
    }
  }
}

loops::Answer Inquiry::settle(certify::Options options) {
  options.run.timeout = options.run.timeout.value_or(kTimeForProof);
  const urm::Budget time(options.run.timeout, nullptr);
  std::string text;
  certify::Options asking = options;
  if (options.certificate && !runs_.empty()) {
    asking.certificate = [&](std::string_view more) { text += more; };
  }
  loops::Answer answer =
      (listing.result_is_steps ? certify::settle_steps : certify::settle)(question, asking);
  // `verify` knows a counterexample's run as any other run of the source.
  if (answer.counterexample && !text.empty()) {
    urm::Store input = question.numbers;
    for (const auto& [holder, letter] : question.letters) {
      input[holder] = answer.counterexample->input.at(letter);
    }
    std::string again;
    asking.certificate = [&](std::string_view more) { again += more; };
    asking.run.timeout = time.time_left();
    const urm::Status status = certify::run(runs_, input, asking).status;
    text = status == urm::Status::halted || status == urm::Status::diverges ? again : text;
  }
  if (!text.empty()) {
    options.certificate(text);
  }
  for (const std::size_t hint : answer.rejected_hints) {
    warn(hint_lines.at(hint), "it could not be shown to hold");
  }
  return answer;
}

void Inquiry::warn(std::uint64_t line, const std::string& cause) {
  const std::string warning = fmt::format("{}:{}: warning: this invariant is not used, since {}",
                                          input::printable(listing.name), line, cause);
  // One in a subprogram stands at each of its calls.
  if (std::ranges::find(warnings, warning) == warnings.end()) {
    warnings.push_back(warning);
  }
}

}  // namespace cli
