#include "urm/languages/reading.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/languages/values.hpp"
#include "urm/reader/formula_line.hpp"
#include "urm/reader/settings.hpp"

namespace urm {
namespace {

// What the lines of a text look like, before any language reads them.
struct Looks {
  std::optional<Word> named{};  // After `.language`.
  std::map<const Language*, std::size_t> resembling{};
  bool urm = false;  // Some line has an instruction such as S(1).
  std::optional<Word> ram{};
};

// A RAM loads a register into its accumulator, and works on that.
bool is_ram(Line line) {
  const bool labelled = line.peek(1).text == ":" || line.peek(1).text == ".";
  const std::size_t at = labelled ? 2 : line.peek().is_number() ? 1 : 0;
  const Word operand = line.peek(at + 1);
  return line.peek(at).is_among(
             {"load", "store", "cload", "indload", "indstore", "jgtz", "jzero"}) &&
         (operand.is_number() || operand.is_name() || starts_with_any(operand.text, "=*^([$@") ||
          line.tail().starts_with('#'));
}

bool has_urm_instruction(Line line) {
  for (; !line.at_end(); line.take()) {
    if (line.peek().is_among({"z", "s", "t", "j"}) && line.peek(1).text == "(" &&
        line.peek(2).is_number()) {
      return true;
    }
  }
  return false;
}

Looks look_at(Text& text) {
  Looks looks;
  for (Line line; text.next(line);) {
    if (line.rest().starts_with('.')) {
      looks.named = line.take_until_blank().is(".language") && !looks.named
                        ? line.take_until_blank()
                        : looks.named;
    } else if (!line.at_end()) {
      looks.urm = looks.urm || has_urm_instruction(line);
      looks.ram = !looks.ram && is_ram(line) ? line.peek() : looks.ram;
      for (const Language* const each : kLanguages) {
        looks.resembling[each] += each->resembles(line) ? 1U : 0U;
      }
    }
  }
  return looks;
}

void refuse_ram(const Text& text, const Looks& looks) {
  if (looks.ram && !looks.urm) {
    text.fail(*looks.ram, "this is a RAM program, with an accumulator, and those are not read",
              "The languages are Cutland's URM, Minsky machines, Davis's S, LOOP, WHILE and GOTO "
              "programs, and Fractran.");
  }
}

std::string result_of(const Language& language, const Conventions& stated, Purpose purpose) {
  if (!stated.result_name && !stated.result) {
    return language.result.empty() && purpose == Purpose::conversion ? exponent_of(2)
                                                                     : std::string(language.result);
  }
  const std::string word =
      stated.result_name.value_or(fmt::format("R{}", number(stated.result.value_or(Register{}))));
  const std::optional<std::string> name =
      Word{word}.is(kSteps) ? std::string(kSteps) : language.variable(word);
  if (!name) {
    throw input::Error(
        input::Fault::unreadable,
        fmt::format("--result {} is not {}", input::printable(word), language.variables),
        language.result.empty() ? "The result is the exponent of a prime, as with --result 3."
                                : "It may also be steps.");
  }
  return *name;
}

bool mentions(const Flowchart& chart, const std::string& name) {
  return std::ranges::any_of(chart.boxes, [&](const Box& box) {
    return box.variable == name || free_letters(box.formula).contains(name);
  });
}

// Courses that name their variables freely have no convention for the result.
void look_at_result(const Translation& source, bool stated, Listing& listing) {
  const auto is_free = [&](const Box& box) {
    return !box.variable.empty() && !box.variable.starts_with(source.language->inputs) &&
           !source.chart.unwritten.contains(box.variable);
  };
  const auto named = std::ranges::find_if(source.chart.boxes, is_free);
  const bool doubtful = stated || (source.language != &kDavis && named != source.chart.boxes.end());
  if (doubtful && !source.is_fractran() && source.result != kSteps &&
      !mentions(source.chart, source.result)) {
    listing.warnings.push_back(fmt::format(
        "{}: warning: the result is {}, which the program never uses\nName another with --result "
        "NAME, or with the line .result NAME.",
        input::printable(listing.name), input::printable(source.result)));
  }
}

// The reader of formulas takes each variable for a register, and this gives it its name back.
void name_variables(Formula& formula, const std::vector<Variable>& variables) {
  if (formula.form == Form::holder) {
    formula = {Form::letter, {}, {}, variables.at(formula.number.get_ui()).name};
  } else if (formula.form == Form::letter) {
    formula.name.insert(0, "'");
  }
  for (Formula& part : formula.parts) {
    name_variables(part, variables);
  }
}

Translation::Hint hint_of(const Settings::Offered& offered, const Text& text, Listing& listing) {
  const Translation& source = *translation_of(listing);
  const std::size_t box =
      text.at(offered.where, [&] { return box_named(source, offered.where.text); });
  if (source.chart.boxes[box].kind == Box::Kind::halt) {
    text.fail(offered.where, "the program has halted there", "Give the place where a loop begins.");
  }
  refuse_division_as_comment(offered.test, text);
  const std::string_view typed = offered.test.rest();
  // Where a word ends, in the test that is read and in the one that was typed.
  std::map<std::size_t, std::size_t> ends{{0, 0}};
  const std::string test = with_words_replaced(typed, [&](Word word) {
    const std::string spelt =
        word.is_name() ? source.language->variable(word.text).value_or("") : "";
    const Variable* const variable =
        is_letter(word.text) && spelt != word.text ? nullptr : source.variable(spelt);
    if (variable == nullptr && (word.is_register() || (word.is_name() && word.text[0] <= 'Z'))) {
      text.at(word, [&] { return variable_named(listing, 0, word.text); });
    }
    std::string put = variable != nullptr ? fmt::format("R{}", variable - source.variables.data())
                                          : std::string(word.text);
    const auto start = static_cast<std::size_t>(word.text.data() - typed.data());
    const auto [read, written] = *ends.rbegin();
    ends[read + (start - written) + put.size()] = start + word.text.size();
    return put;
  });
  const auto place = [&](std::size_t offset) {
    const auto [read, written] = *std::prev(ends.upper_bound(offset));
    return text.place({typed.substr(std::min(written + (offset - read), typed.size()))});
  };
  Formula formula = read_invariant({test, place, std::nullopt, &listing.warnings}, text.limits());
  name_variables(formula, source.variables);
  return {box, std::move(formula), offered.line};
}

// Reads the directives, and returns the comment of each other line that has one.
std::map<std::uint64_t, std::string> read_directives(Text& text, Settings& settings) {
  std::map<std::uint64_t, std::string> comments;
  for (Line line; text.next(line);) {
    if (line.rest().starts_with('.')) {
      settings.read_directive(line);
      continue;
    }
    while (line.tail().starts_with(';')) {
      line = Line(line.tail().substr(1));
    }
    if (!line.comment().empty()) {
      comments[text.line_number()] = line.comment();
    }
  }
  text.restart_without_directives();
  return comments;
}

}  // namespace

const Language* language_named(std::string_view kind) {
  std::vector<std::string_view> kinds{"urm"};
  for (const Language* const each : kLanguages) {
    if (Word{kind}.is(kinds.emplace_back(each->kind))) {
      return each;
    }
  }
  if (Word{kind}.is(kinds[0])) {
    return nullptr;
  }
  throw input::Error(
      input::Fault::unreadable, fmt::format("{} is not a language", input::quoted(kind)),
      input::suggesting(Word{kind}.is_among({"loop", "goto"}) ? "while" : kind, kinds,
                        "The languages are urm, minsky, s, while, fractran and minsky-number."));
}

Listing Foreign::read_as(const Language& language) const {
  input::Source again = input::Source::memory(name, typed, limits);
  Text text(again, limits, language.markup);
  Settings settings(text, &language);
  Translation source{&language, {}, text.plain()};
  source.comments = read_directives(text, settings);
  settings.take_flags(flags);
  const Conventions stated = settings.conventions();
  if (flags.copy_order || flags.main) {
    throw input::Error(input::Fault::unreadable,
                       fmt::format("{} is for a URM program, and this is {}",
                                   flags.main ? "--main" : "--copy-order", language.described),
                       "Drop it.", {.file = name});
  }
  const bool converting = purpose == Purpose::conversion;
  try {
    const bool said = stated.first_input || (!converting && !settings.gives_inputs_in_order());
    source.chart = language.read(text, {stated.first_instruction, said, converting});
  } catch (const input::Error&) {
    text.restart_without_directives();
    refuse_ram(text, look_at(text));
    throw;
  }
  const auto result = [&] { return result_of(language, stated, purpose); };
  source.result =
      flags.result_name || !stated.result_name ? result() : text.at(settings.result_at(), result);
  source.first_input = number(stated.first_input.value_or(Register{1}));
  if (source.first_input > UINT32_MAX) {
    throw input::Error(input::Fault::limit,
                       "--first-input is past the limit of counters, 2^32 - 1");
  }
  if (source.is_fractran() && !source.result.empty() && source.result != kSteps) {
    source.chart.unwritten[source.result] = in_words(source, source.result);
  }
  Listing listing;
  listing.name = name;
  listing.warnings = std::exchange(source.chart.warnings, {});
  look_at_result(source, stated.result_name && !converting, listing);
  translate(source, purpose, listing, limits);
  if (converting) {
    return listing;
  }
  for (const Settings::Offered& each : settings.offered()) {
    source.hints.push_back(hint_of(each, text, listing));
  }
  if (!source.hints.empty()) {
    translate(source, purpose, listing, limits);
  }
  if (!source.chart.start.empty()) {
    listing.initial = read_inputs(listing, source.chart.start, limits);
  }
  settings.add_expectations(listing);
  if (classroom != nullptr) {
    classroom->overridden = settings.overridden();
    classroom->handout = classroom->student ? "" : settings.handout(listing, source.chart.start);
  }
  return listing;
}

std::optional<Listing> Foreign::read() const {
  input::Source again = input::Source::memory(name, typed, limits);
  Text text(again, limits);
  const Looks looks = look_at(text);
  if (looks.named) {
    const Language* const language =
        text.at(*looks.named, [&] { return language_named(looks.named->text); });
    return language != nullptr ? std::optional(read_as(*language)) : std::nullopt;
  }
  refuse_ram(text, looks);
  std::optional<Listing> found;
  std::optional<input::Error> nearest;
  std::size_t most = 0;
  for (const Language* const each : kLanguages) {
    const auto lines = looks.resembling.find(each);
    if (looks.urm || lines == looks.resembling.end() || lines->second == 0) {
      continue;
    }
    std::optional<Listing> read;
    try {
      read = read_as(*each);
    } catch (const input::Error& error) {
      if (lines->second > most) {
        most = lines->second;
        nearest = input::Error(error.fault(), error.cause(),
                               fmt::format("This is read as {}.{}{}", each->described,
                                           error.advice().empty() ? "" : " ", error.advice()),
                               error.place());
      }
    }
    if (read && found) {
      const Language& other = *translation_of(*found)->language;
      text.fail(
          text.start(), fmt::format("this could be {} or {}", other.described, each->described),
          fmt::format("Put in the line .language {} or .language {}.", other.kind, each->kind));
    }
    found = read ? std::move(read) : std::move(found);
  }
  if (!found && nearest) {
    throw input::Error(*nearest);
  }
  return found;
}

}  // namespace urm
