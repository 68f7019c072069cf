#include "cli/proving/answer_summary.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/base/program_arguments.hpp"
#include "cli/base/translated_claim.hpp"
#include "cli/writing/numbers.hpp"
#include "input/unicode.hpp"
#include "urm/languages/values.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostLoops = 24;

// Takes the definitions off the measure and the invariants, if all that have any have the same.
std::string take_definitions(loops::LoopReason& loop) {
  std::vector<std::string*> texts{&loop.measure};
  for (std::string& each : loop.invariants) {
    texts.push_back(&each);
  }
  const auto start = [](const std::string* text) {
    return std::min(text->find(" where "), text->size());
  };
  std::set<std::string> all;
  for (const std::string* const each : texts) {
    all.insert(each->substr(start(each)));
  }
  all.erase("");
  if (all.size() != 1) {
    return "";
  }
  for (std::string* const each : texts) {
    each->resize(start(each));
  }
  return "\n " + *all.begin();
}

std::string loop_text(const urm::Listing& listing, loops::LoopReason loop, bool again) {
  const std::string definitions = take_definitions(loop);
  const bool parted = !loop.where.empty() || urm::frame_at(listing, loop.instruction);
  std::string text = fmt::format(
      "\n{} loop at {}{}{} {}.", again ? "In another case, the" : "The",
      urm::place_of(listing, loop.instruction), loop.where.empty() ? "" : ", where " + loop.where,
      parted ? "," : "",
      loop.measure.empty()  ? "never ends"
      : loop.measure == "0" ? "ends in its first round"
                            : fmt::format("ends, because {} falls in each round", loop.measure));
  if (!loop.invariants.empty()) {
    text += fmt::format(" {}:\n  {}",
                        loop.measure.empty() ? "It cannot leave while it keeps" : "It keeps",
                        fmt::join(loop.invariants, "\n  "));
  }
  text += definitions;
  const std::vector<std::string> meanings = glossary(listing, loop);
  return meanings.empty() ? text : fmt::format("{}\n  Here {}.", text, fmt::join(meanings, "; "));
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
  const std::string name = urm::result_name(listing);
  std::string text = fmt::format(
      "Proved{}, with {}: {}",
      letters.empty() ? "" : fmt::format(" for all {}", fmt::join(letters, ", ")),
      name == urm::kSteps ? "the number of steps as the result" : "the result in " + name,
      answer.formula ? urm::to_string(*answer.formula) : "");
  if (answer.formula && any_branches(urm::inlined(*answer.formula)).some) {
    text += "\nWherever it says any, nothing is claimed.";
  }
  const std::vector<loops::LoopReason> all = loops_of(listing, answer);
  const std::size_t shown = std::min(all.size(), kMostLoops);
  for (std::size_t at = 0; at < shown; ++at) {
    text += loop_text(listing, all[at],
                      at > 0 && all[at].instruction == all[at - 1].instruction &&
                          all[at].where == all[at - 1].where);
  }
  if (shown < all.size()) {
    text += fmt::format("\n--json also has the other {}.", counted(all.size() - shown, "loop"));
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
                                         urm::place_of(listing, *answer.stuck_loop), text)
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
  const auto call = answer.stuck_loop ? urm::frame_at(listing, *answer.stuck_loop) : std::nullopt;
  return fmt::format(
      "{}\nIf you know what a loop keeps true, add it to {} as .invariant {}: TEST", text,
      call ? input::printable(urm::subprogram_of(listing, call).name) : "the program",
      answer.stuck_loop && urm::is_the_sources(listing, *answer.stuck_loop)
          ? urm::number_at(listing, *answer.stuck_loop)
          : "WHERE");
}

Json outcome_json(const std::optional<urm::Value>& value) {
  return value ? value->get_str() : "diverges";
}

Json loop_json(const urm::Listing& listing, const loops::LoopReason& loop) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  return {{"instruction", loop.instruction + 1},
          {"where", or_null(loop.where)},
          {"invariants", loop.invariants},
          {"measure", or_null(loop.measure)},
          {"letters", glossary(listing, loop)}};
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
  const std::string start = read_as_text(listing, {question.numbers, question.letters});
  switch (answer.status) {
    case loops::Status::proved:
      return start + proved_text(listing, question, answer);
    case loops::Status::refuted:
      return start + fmt::format("Refuted: {}.\nThat run is certified and checked.",
                                 shortfall_text(listing, answer));
    default:
      return start + unproved_text(listing, question, answer);
  }
}

std::vector<std::string> with_numbers(std::span<const std::string> words,
                                      const loops::Counterexample& found) {
  std::vector<std::string> inputs = urm::split_inputs(words);
  for (std::string& word : inputs) {
    const std::size_t start = word.find('=') + 1;
    word =
        word.substr(0, start) + urm::with_words_replaced(word.substr(start), [&](urm::Word part) {
          const auto value = found.input.find(std::string(part.text));
          return value != found.input.end() ? value->second.get_str() : std::string(part.text);
        });
  }
  return inputs;
}

std::vector<loops::LoopReason> loops_of(const urm::Listing& listing, const loops::Answer& answer) {
  std::vector<loops::LoopReason> all = listing.map ? answer.named_loops : answer.loops;
  std::erase_if(all,
                [&](const auto& each) { return !urm::is_the_sources(listing, each.instruction); });
  return all;
}

std::vector<std::string> glossary(const urm::Listing& listing, const loops::LoopReason& loop) {
  std::vector<std::string> meanings;
  for (const auto& [name, head, variable] : loop.letters) {
    const std::string place = head ? urm::place_of(listing, *head) : "";
    meanings.push_back(
        name + " is " +
        (!head ? "some number"
         : !variable.empty()
             ? fmt::format("what {} held when the run last came to {}", variable, place)
         : head == loop.instruction ? "the number of rounds so far"
                                    : "the number of rounds that were made at " + place));
  }
  std::set<std::string> used;
  const std::string facts = fmt::format("{} {}", loop.measure, fmt::join(loop.invariants, " "));
  urm::with_words_replaced(facts, [&](urm::Word word) { return *used.emplace(word.text).first; });
  const urm::Translation* const source = urm::translation_of(listing);
  for (const urm::Variable& each :
       source != nullptr ? std::span(source->variables) : std::span<const urm::Variable>()) {
    if (!each.meaning.empty() && used.contains(each.name)) {
      meanings.push_back(each.name + " is " + each.meaning +
                         (source->is_fractran() ? ", and so on" : ""));
      if (source->is_fractran()) {
        break;
      }
    }
  }
  if (used.contains("first")) {
    meanings.emplace_back("first(...) is an input");
  }
  return meanings;
}

Json answer_json(const urm::Listing& listing, const loops::Question& question,
                 const loops::Answer& answer) {
  constexpr std::array kStatuses{"proved", "refuted", "unproved"};
  Json object{{"status", kStatuses.at(static_cast<std::size_t>(answer.status))},
              {"certified", answer.status != loops::Status::unproved},
              {"formula", answer.formula ? Json(urm::to_string(*answer.formula)) : Json()}};
  if (answer.status == loops::Status::proved) {
    object["loops"] = Json::array();
    urm::Listing plain = listing;
    plain.map = nullptr;
    for (const loops::LoopReason& loop : answer.loops) {
      object["loops"].push_back(loop_json(plain, loop));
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
  if (listing.map) {
    Json& source = object["source"] = source_json(listing, {question.numbers, question.letters});
    for (const loops::LoopReason& loop : answer.status == loops::Status::proved
                                             ? loops_of(listing, answer)
                                             : std::vector<loops::LoopReason>()) {
      Json& each = source["loops"].emplace_back(loop_json(listing, loop));
      each.erase("instruction");
      each["line"] = listing.origins[loop.instruction].line;
      each["place"] = urm::place_of(listing, loop.instruction);
    }
  }
  return object;
}

}  // namespace cli
