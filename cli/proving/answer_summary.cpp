#include "cli/proving/answer_summary.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/writing/numbers.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostLoops = 24;

// As in "instruction 3 (row)", by the file's own numbers and labels.
std::string instruction_text(const urm::Listing& listing, std::uint64_t instruction) {
  const auto label = std::find_if(listing.labels.begin(), listing.labels.end(),
                                  [&](const auto& each) { return each.second == instruction; });
  return fmt::format(
      "instruction {}{}", instruction + listing.first_instruction,
      label == listing.labels.end() ? "" : fmt::format(" ({})", input::printable(label->first)));
}

std::string loop_text(const urm::Listing& listing, const loops::LoopReason& loop) {
  std::string text = fmt::format(
      "\nThe loop at {}{} {}.", instruction_text(listing, loop.instruction),
      loop.where.empty() ? "" : fmt::format(", where {},", loop.where),
      loop.measure.empty() ? "never ends"
                           : fmt::format("ends, because {} falls in each round", loop.measure));
  if (!loop.invariants.empty()) {
    text += fmt::format(" {}:\n  {}",
                        loop.measure.empty() ? "It cannot leave while it keeps" : "It keeps",
                        fmt::join(loop.invariants, "\n  "));
  }
  return text;
}

// Which of a formula's branches say any.
struct AnyBranches {
  bool some;
  bool all;
};

AnyBranches any_branches(const urm::Formula& formula) {
  if (formula.form != urm::Form::choice) {
    return {formula.form == urm::Form::any, formula.form == urm::Form::any};
  }
  const AnyBranches one = any_branches(formula.parts[1]);
  const AnyBranches other = any_branches(formula.parts[2]);
  return {one.some || other.some, one.all && other.all};
}

std::string proved_text(const urm::Listing& listing, const loops::Question& question,
                        const loops::Answer& answer) {
  if (claims_nothing(answer.formula)) {
    return "Nothing is settled: the formula says only any, which claims nothing, and so holds of "
           "every program.";
  }
  const std::set<std::string> letters = urm::letters_in(question.letters);
  std::string text = fmt::format(
      "Proved{}, with the result in R{}: {}",
      letters.empty() ? "" : fmt::format(" for all {}", fmt::join(letters, ", ")),
      urm::number(question.result), answer.formula ? urm::to_string(*answer.formula) : "");
  if (answer.formula && any_branches(urm::inlined(*answer.formula)).some) {
    text += "\nWherever it says any, nothing is claimed.";
  }
  const std::size_t shown = std::min(answer.loops.size(), kMostLoops);
  for (std::size_t at = 0; at < shown; ++at) {
    text += loop_text(listing, answer.loops[at]);
  }
  if (shown < answer.loops.size()) {
    text += fmt::format("\n--json also has the other {}.",
                        counted(answer.loops.size() - shown, "loop"));
  }
  return text + "\nCertified and checked." +
         (shown == 0 ? "" : " The explanation is the search's, and no part of the claim.");
}

std::string counterexample_text(const loops::Counterexample& found) {
  std::vector<std::string> values;
  for (const auto& [letter, value] : found.input) {
    values.push_back(fmt::format("{} = {}", letter, friendly(value)));
  }
  return fmt::format("{}it {}, but should {}",
                     values.empty() ? "" : fmt::format("on {} ", fmt::join(values, "; ")),
                     found.result ? "gives " + friendly(*found.result) : "never halts",
                     found.expected      ? "give " + friendly(*found.expected)
                     : found.should_halt ? "halt"
                                         : "never halt");
}

std::string obstacle_text(const urm::Listing& listing, const loops::Answer& answer) {
  std::string text = !answer.obstacle.empty() ? answer.obstacle
                     : answer.out_of_time     ? "the search was stopped"
                                              : "no proof was found";
  return answer.stuck_loop ? fmt::format("in the loop at {}, {}",
                                         instruction_text(listing, *answer.stuck_loop), text)
                           : text;
}

std::string unproved_text(const urm::Listing& listing, const loops::Question& question,
                          const loops::Answer& answer) {
  std::string text = fmt::format("Not proved: {}.", obstacle_text(listing, answer));
  if (!question.formula && answer.formula) {
    text += "\nThe best guess is " + urm::to_string(*answer.formula);
  }
  if (answer.formula) {
    text +=
        fmt::format("\nThe program and the formula agreed on {}, which proves nothing of the rest.",
                    counted(answer.tested, "input"));
  } else {
    text += "\nIf you know the formula, state it with --expect.";
  }
  if (answer.domain) {
    const urm::Form form = answer.domain->form;
    text += "\nThis much is proved and checked: " +
            (form == urm::Form::halts      ? "it halts on every input."
             : form == urm::Form::diverges ? "it never halts."
                                           : urm::to_string(*answer.domain));
  }
  return fmt::format(
      "{}\nIf you know what a loop keeps true, add it to the program as .invariant {}: TEST", text,
      answer.stuck_loop ? std::to_string(*answer.stuck_loop + listing.first_instruction) : "WHERE");
}

Json outcome_json(const std::optional<urm::Value>& value) {
  return value ? value->get_str() : "diverges";
}

Json loop_json(const loops::LoopReason& loop) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return {{"instruction", loop.instruction + 1},
          {"where", or_null(loop.where)},
          {"invariants", loop.invariants},
          {"measure", or_null(loop.measure)}};
}

}  // namespace

bool claims_nothing(const std::optional<urm::Formula>& formula) {
  return formula && any_branches(urm::inlined(*formula)).all;
}

std::string shortfall_text(const urm::Listing& listing, const loops::Answer& answer) {
  return answer.counterexample ? counterexample_text(*answer.counterexample)
                               : fmt::format("{}; {} agreed", obstacle_text(listing, answer),
                                             counted(answer.tested, "input"));
}

std::string answer_text(const urm::Listing& listing, const loops::Question& question,
                        const loops::Answer& answer) {
  switch (answer.status) {
    case loops::Status::proved:
      return proved_text(listing, question, answer);
    case loops::Status::refuted:
      return fmt::format("Refuted: {}.\nThat run is certified and checked.",
                         shortfall_text(listing, answer));
    default:
      return unproved_text(listing, question, answer);
  }
}

std::vector<std::string> with_numbers(std::span<const std::string> words,
                                      const loops::Counterexample& found) {
  std::vector<std::string> inputs = urm::split_inputs(words);
  for (std::string& word : inputs) {
    const std::size_t start = word.find('=') + 1;
    const auto value = found.input.find(word.substr(start));
    if (value != found.input.end()) {
      word.replace(start, std::string::npos, value->second.get_str());
    }
  }
  return inputs;
}

Json answer_json(const loops::Answer& answer) {
  constexpr std::array kStatuses{"proved", "refuted", "unproved"};
  Json object{{"status", kStatuses.at(static_cast<std::size_t>(answer.status))},
              {"certified", answer.status != loops::Status::unproved},
              {"formula", answer.formula ? Json(urm::to_string(*answer.formula)) : Json()}};
  if (answer.status == loops::Status::proved) {
    object["loops"] = Json::array();
    for (const loops::LoopReason& loop : answer.loops) {
      object["loops"].push_back(loop_json(loop));
    }
  } else if (const auto& found = answer.counterexample) {
    Json input = Json::object();
    for (const auto& [letter, value] : found->input) {
      input[letter] = value.get_str();
    }
    object["counterexample"] = {
        {"input", std::move(input)},
        {"expected", found->should_halt ? "halts" : outcome_json(found->expected)},
        {"result", outcome_json(found->result)}};
  } else {
    object["tested"] = answer.tested;
    object["obstacle"] = answer.obstacle;
    object["instruction"] = answer.stuck_loop ? Json(*answer.stuck_loop + 1) : Json();
    object["domain"] = answer.domain ? Json(urm::to_string(*answer.domain)) : Json();
    object["timed_out"] = answer.out_of_time;
  }
  return object;
}

}  // namespace cli
