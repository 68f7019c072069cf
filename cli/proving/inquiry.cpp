#include "cli/proving/inquiry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "certify/function.hpp"

namespace cli {

Inquiry::Inquiry(const urm::Listing& listing, const urm::Inputs& inputs,
                 std::optional<urm::Formula> formula, const input::Limits& limits)
    : question{listing.program, inputs.numbers, inputs.letters, listing.result, std::move(formula)},
      file_(listing.name) {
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
  loops::Answer answer = certify::settle(question, options);
  for (const std::size_t hint : answer.rejected_hints) {
    warn(hint_lines.at(hint), "it could not be shown to hold");
  }
  return answer;
}

void Inquiry::warn(std::uint64_t line, const std::string& cause) {
  warnings.push_back(fmt::format("{}:{}: warning: this invariant is not used, since {}",
                                 input::printable(file_), line, cause));
}

}  // namespace cli
