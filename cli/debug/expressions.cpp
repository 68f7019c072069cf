#include "cli/debug/expressions.hpp"

#include <array>

#include <fmt/format.h>

#include "cli/base/values.hpp"
#include "cli/writing/numbers.hpp"
#include "input/error.hpp"
#include "input/suggestion.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

using input::Error;
using input::Fault;

constexpr std::string_view kMarks = "=!<>";
// In the order of Condition::Relation.
constexpr std::array<std::string_view, 6> kRelations{"==", "!=", "<", "<=", ">", ">="};

// gdb writes `$r3`.
std::string_view without_dollar(std::string_view word) {
  return word.substr(word.starts_with('$') ? 1 : 0);
}

// The one of a block's instructions that `word` names.
std::uint64_t part_named(std::string_view word, const std::map<std::string, std::uint64_t>& labels,
                         std::uint64_t first, std::uint64_t size) {
  std::vector<std::string_view> names;
  for (const auto& [label, index] : labels) {
    if (label == word && index < size) {
      return index;
    }
    if (label == word) {
      throw Error(Fault::unreadable, fmt::format("{} is the program's end", input::quoted(word)),
                  "A run stops there by itself.");
    }
    names.push_back(label);
  }
  const std::uint64_t last = first + size - 1;
  const std::string digits(word.substr(word.starts_with('I') || word.starts_with('i') ? 1 : 0));
  if (urm::Value number; number.set_str(digits, 10) == 0 && number >= first && number <= last) {
    return number.get_ui() - first;
  }
  throw Error(
      Fault::unreadable, fmt::format("there is no instruction {}", input::quoted(word)),
      input::suggesting(word, names, fmt::format("The instructions are {} to {}.", first, last)));
}

// With calls. A label that the present subprogram has not is the program's.
Location location_in_calls(std::string_view word, const urm::Listing& listing, std::uint64_t here) {
  const auto& all = listing.map->subprograms;
  const auto labels_of = [](const urm::SourceMap::Subprogram& own) {
    std::map<std::string, std::uint64_t> labels;
    for (const auto& [index, label] : own.labels) {
      labels[label] = index;
    }
    return labels;
  };
  const auto* own = &urm::subprogram_of(listing, urm::frame_at(listing, here));
  if (!labels_of(*own).contains(std::string(word))) {
    const std::string name = input::lowered(word.substr(0, word.rfind(':')));
    const auto named =
        std::ranges::find(all, name, [](const auto& each) { return input::lowered(each.name); });
    own = listing.labels.contains(std::string(word)) ? all.data()
          : named != all.end()                       ? &*named
                                                     : own;
    if (named != all.end() && !listing.labels.contains(std::string(word))) {
      word.remove_prefix(std::min(name.size() + 1, word.size()));
    }
  }
  const std::uint64_t part =
      word.empty() ? 0
                   : part_named(word, labels_of(*own), own->first_instruction, own->code.size());
  Location found{{},
                 fmt::format("instruction {}{}", part + own->first_instruction,
                             own == all.data() ? "" : " of " + input::printable(own->name))};
  std::set<std::optional<std::size_t>> frames;
  for (std::uint64_t at = 0; at < listing.program.size(); ++at) {
    const std::optional<std::size_t> frame = urm::frame_at(listing, at);
    if (listing.map->parts[at] == part && &urm::subprogram_of(listing, frame) == own &&
        frames.insert(frame).second) {
      found.instructions.push_back(at);
    }
  }
  return found;
}

}  // namespace

std::string_view take_word(std::string_view& text) {
  text = input::trimmed(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = input::trimmed(text.substr(word.size()));
  return word;
}

bool compares(std::string_view text) {
  return text.find_first_of(kMarks) != std::string_view::npos;
}

urm::Variable Scope::variable(std::string_view word) const {
  return urm::variable_named(listing, instruction, without_dollar(word));
}

std::pair<urm::Condition, std::string> Scope::condition(std::string_view text) const {
  const std::size_t from = std::min(text.find_first_of(kMarks), text.size());
  const std::size_t to = std::min(text.find_first_not_of(kMarks, from), text.size());
  const std::string_view left = input::trimmed(text.substr(0, from));
  const std::string_view mark = text.substr(from, to - from);
  const std::string_view right = input::trimmed(text.substr(to));
  const auto* const relation =
      std::find(kRelations.begin(), kRelations.end(), mark == "=" ? "==" : mark);
  const auto is_variable = [&](std::string_view word) {
    return listing.map ? urm::Word{without_dollar(word)}.is_name()
                       : names_register(without_dollar(word));
  };
  if (relation == kRelations.end() || !is_variable(left)) {
    throw Error(Fault::unreadable, fmt::format("{} is not a condition", input::quoted(text)),
                urm::translation_of(listing) != nullptr
                    ? fmt::format("Compare a variable with a number or a variable, as in {} == 5.",
                                  urm::variables_at(listing, 0).front().name)
                    : "Compare a register with a number or a register, as in R1 == 5 or R2 >= R3.");
  }
  const urm::Variable first = variable(left);
  urm::Condition read{
      first.gap, static_cast<urm::Condition::Relation>(relation - kRelations.begin()), urm::Gap()};
  if (is_variable(right)) {
    read.right = variable(right).gap;
  } else {
    read.right = urm::read_value(right, limits);
  }
  return {read, fmt::format("{} {} {}", first.column, *relation,
                            is_variable(right) ? variable(right).column
                                               : friendly(std::get<urm::Value>(read.right)))};
}

Location Scope::location(std::string_view word) const {
  if (word.empty() && instruction >= listing.program.size()) {
    throw Error(Fault::unreadable, "the run has halted", "Name a place, or type start.");
  }
  const std::string here = word.empty() ? urm::number_at(listing, instruction) : std::string(word);
  if (const urm::Translation* const source = urm::translation_of(listing)) {
    const auto tick =
        word.empty() ? instruction : source->placed[urm::box_named(*source, word)].tick;
    if (!tick) {
      throw Error(Fault::unreadable, fmt::format("{} is the program's end", input::quoted(word)),
                  "A run stops there by itself.");
    }
    return {{*tick}, urm::place_of(listing, *tick)};
  }
  if (listing.map) {
    return location_in_calls(here, listing, instruction);
  }
  const std::uint64_t at =
      part_named(here, listing.labels, listing.first_instruction, listing.program.size());
  return {{at}, "instruction " + urm::number_at(listing, at)};
}

Stopping Scope::breakpoint(std::string_view text, bool watching) const {
  std::string_view rest = text;
  const std::string_view first = take_word(rest);
  const bool proviso = first != "if" && take_word(rest) == "if";
  if (!proviso && (first != text || compares(text))) {
    const auto [test, shown] = condition(first == "if" ? rest : text);
    return {{{.condition = test}}, "when " + shown};
  }
  Stopping made;
  if (watching ||
      (names_register(without_dollar(first)) && !listing.labels.contains(std::string(first)))) {
    made = {{{.watched = variable(first).gap}},
            fmt::format("when {} changes", variable(first).column)};
  } else {
    const Location place = location(first);
    made.described = "at " + place.described;
    for (const std::uint64_t at : place.instructions) {
      made.parts.push_back({.instruction = at});
    }
  }
  std::string shown;
  for (urm::Breakpoint& part : proviso ? std::span(made.parts) : std::span<urm::Breakpoint>()) {
    std::tie(part.condition, shown) =
        Scope{listing, part.instruction.value_or(instruction), limits}.condition(rest);
  }
  made.described += proviso ? " if " + shown : "";
  return made;
}

}  // namespace cli
