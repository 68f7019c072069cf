#include "cli/proving/inquiry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "certify/steps.hpp"
#include "cli/proving/answer_summary.hpp"

namespace cli {

Inquiry::Inquiry(const urm::Listing& listing, const urm::Inputs& inputs,
                 std::optional<urm::Formula> formula, const input::Limits& limits)
    : question{listing.program, inputs.numbers, inputs.letters, listing.result, std::move(formula)},
      file_(listing.name),
      counts_steps_(listing.result_is_steps) {
  const std::set<std::string> given = urm::letters_in(inputs.letters);
  for (const urm::Invariant& each : listing.invariants) {
    const auto place = [&](std::size_t) { return input::Place{file_}; };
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
  loops::Answer answer =
      (counts_steps_ ? certify::settle_steps : certify::settle)(question, options);
  for (const std::size_t hint : answer.rejected_hints) {
    warn(hint_lines.at(hint), "it could not be shown to hold");
  }
  return answer;
}

std::string Inquiry::text(const urm::Listing& listing, const loops::Answer& answer) const {
  std::string words = answer_text(listing, question, answer);
  const std::string holder = fmt::format("the result in R{}", urm::number(question.result));
  const std::size_t at = counts_steps_ ? words.find(holder) : std::string::npos;
  return at == std::string::npos
             ? words
             : words.replace(at, holder.size(), "the number of steps as the result");
}

void Inquiry::warn(std::uint64_t line, const std::string& cause) {
  warnings.push_back(fmt::format("{}:{}: warning: this invariant is not used, since {}",
                                 input::printable(file_), line, cause));
}

}  // namespace cli
