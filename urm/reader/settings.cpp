#include "urm/reader/settings.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/languages/values.hpp"
#include "urm/reader/formula_line.hpp"
#include "urm/reader/meaning.hpp"
#include "urm/reader/spelling.hpp"

namespace urm {
namespace {

constexpr std::string_view kExpectForms =
    "Write .expect 6 7 -> 42, or 7 -> diverges, or x y -> x * y.";

}  // namespace

void leave_out(const input::Error& error, std::vector<std::string>& warnings) {
  warnings.emplace_back(input::Error(error.fault(),
                                     "warning: this line is left out, since " + error.cause(),
                                     error.advice(), error.place())
                            .what());
}

template <class Setting>
void Settings::state(std::optional<Setting> Conventions::*setting, Setting value, Word word) {
  if (stated_.*setting && stated_.*setting != value) {
    text_.fail(word, "this contradicts an earlier directive", "Keep one of the two.");
  }
  stated_.*setting = value;
}

// A flag may choose other input or result registers, but not change what the code means.
template <class Setting>
void Settings::agree(std::optional<Setting> Conventions::*setting, std::string_view flag,
                     Word word) const {
  if (flags_.*setting && stated_.*setting && flags_.*setting != stated_.*setting) {
    text_.fail(word, fmt::format("this contradicts {}", flag), "Drop the flag or the directive.");
  }
}

void Settings::read_directive(Line& line) {
  const Word name = line.take_until_blank();
  if (name.is(".task")) {
    assignment_.add_task(name, line);
    return;
  }
  if (name.is(".expect")) {
    assignment_.add_expectation(line.rest());
    read_expectation(line, name, text_.line_number());
    return;
  }
  if (name.is(".invariant")) {
    read_invariant(line);
    return;
  }
  const Word word = line.take_until_blank();
  const auto holder = [&] { return text_.at(word, [&] { return read_register(word.text); }); };
  if (name.is(".first-instruction")) {
    if (word.text != "0" && word.text != "1") {
      text_.fail(word, fmt::format("the first instruction is 0 or 1, not {}", word.described()),
                 "Write .first-instruction 0 or .first-instruction 1.");
    }
    state(&Conventions::first_instruction, word.text == "1" ? 1U : 0U, word);
    first_instruction_at_ = word;
  } else if (name.is(".first-input")) {
    state(&Conventions::first_input, holder(), word);
  } else if (name.is(".points")) {
    assignment_.add_points(word);
  } else if (name.is(".language")) {
    read_language(word);
  } else if (name.is(".result") && language_ != nullptr) {
    state(&Conventions::result_name, std::string(word.text), result_at_ = word);
  } else if (name.is(".result")) {
    if (word.is("steps")) {
      stated_.result_name = "steps";
      result_at_ = word;
    } else {
      state(&Conventions::result, holder(), word);
    }
    if (stated_.result && stated_.result_name) {
      text_.fail(word, "this contradicts an earlier directive", "Keep one of the two.");
    }
  } else if (language_ != nullptr && name.is_among({".copy-order", ".use"})) {
    text_.fail(
        name,
        fmt::format("{} is for a URM program, and this is {}", name.text, language_->described),
        "Drop this line.");
  } else if (name.is(".copy-order")) {
    if (!word.is("from-to") && !word.is("to-from")) {
      text_.fail(word, fmt::format("{} is not a copy order", word.described()),
                 "Write .copy-order from-to or .copy-order to-from.");
    }
    state(&Conventions::copy_order, word.is("from-to") ? CopyOrder::from_to : CopyOrder::to_from,
          word);
    copy_order_at_ = word;
  } else {
    text_.fail(name, fmt::format("{} is not a directive", name.described()),
               input::suggesting(
                   name.text,
                   {".first-instruction", ".first-input", ".result", ".copy-order", ".expect",
                    ".invariant", ".use", ".language", ".task", ".points"},
                   "The directives are .first-instruction, .first-input, .result, .copy-order, "
                   ".expect, .invariant, .use, .language, .task and .points."));
  }
  require_end(line, text_);
}

void Settings::read_language(Word word) const {
  if (text_.at(word, [&] { return language_named(word.text); }) != language_) {
    text_.fail(word,
               fmt::format("this file is read as {}, and this says otherwise",
                           language_ != nullptr ? language_->described : "a URM program"),
               "A file has one language, which --from may not contradict. One that is called by "
               ".use must be a URM program: convert it first.");
  }
}

void Settings::read_expectation(Line& line, Word name, std::uint64_t line_number) {
  const std::string_view rest = line.rest();
  constexpr std::string_view kArrow = "->";
  const std::size_t split = rest.find(kArrow);
  if (split == std::string_view::npos) {
    text_.fail(name, "this expectation has no '->' before its result", std::string(kExpectForms));
  }
  std::vector<Word> inputs;
  for (Line before(rest.substr(0, split)); !before.at_end();) {
    // "6, 7" is two inputs. "6,700" could be one or two, and is refused as a number.
    Word& word = inputs.emplace_back(before.take_until_blank());
    word.text.remove_suffix(word.text.ends_with(',') ? 1 : 0);
  }
  line.take(split + kArrow.size());
  expected_.push_back({std::move(inputs), line, line_number});
}

void Settings::read_invariant(Line& line) {
  const Word where = line.take();
  if (!(where.is_name() || where.is_number()) || !line.accept(":")) {
    text_.fail(where, "an invariant starts with an instruction's number or label, and a colon",
               "Write it as in .invariant 5: R3 = R4 * x and R4 <= y.");
  }
  offered_.push_back({where, line, text_.line_number()});
}

void Settings::read_values(Line& line) {
  const std::optional<Word> opener = line.accept_opener();
  const std::string_view ends = opener ? ",)]}>" : ",";
  while (line.peek().is_name() && line.peek(1).text == "=") {
    const Word name = line.take();
    line.take();
    // A comma before a digit belongs to the number, and is refused there.
    const Line before = line;
    Word value = line.take_until_blank(ends);
    if (line.accept(",") && line.peek().is_number()) {
      value = Line(before).take_until_blank();
    }
    set_first(text_.at(name, [&] { return read_register(name.text); }), value, name);
  }
  if (opener && !line.accept_closer(*opener)) {
    text_.fail(*opener, "this bracket is not closed after the first values",
               "Write them on one line, as in [R1=6, R2=7].");
  }
  require_end(line, text_);
}

void Settings::set_first(Register holder, Word value, Word name) {
  if (!initial_.emplace(holder, value_of(value)).second) {
    text_.fail(name, fmt::format("R{} is given two first values", number(holder)),
               "Keep one of the two.");
  }
  initial_at_[holder] = value;
}

bool Settings::read_row(const Line& line) {
  Line rest = line;
  if (rest.peek().is("p")) {
    rest.take();
  }
  const std::optional<Word> opener = rest.accept_opener();
  bool commas = true;
  std::vector<Word> row;
  while (rest.peek().is_number()) {
    row.push_back(rest.take_until_blank(",)]}>"));
    commas = (rest.accept(",") || !rest.peek().is_number()) && commas;
  }
  rest.accept("...");
  // P(1) may be an instruction, and one number a line's.
  const bool whole = opener ? rest.accept_closer(*opener) : line.peek().is_number();
  const auto plain = [](Word word) {
    return word.text.find_first_not_of("0123456789_^e") == std::string_view::npos;
  };
  if (!whole || !rest.at_end() || row.size() < 2 || !row_.empty() ||
      !std::all_of(row.begin(), row.end(), plain)) {
    return false;
  }
  const auto grouped = [&](Word word) {
    return word.text.size() == 3 && (!opener || !commas || word.text.starts_with('0'));
  };
  if (row[0].text.size() <= 3 && std::all_of(row.begin() + 1, row.end(), grouped)) {
    text_.fail(row[0], "this could be one first value or several",
               "Write them as in R1=1_000, or R1=1 R2=200.");
  }
  row_ = std::move(row);
  bare_row_ = !opener;
  return true;
}

void Settings::apply_row(const Listing& listing, bool uses_r0) {
  if (row_.empty()) {
    return;
  }
  const std::string advice = "Name the registers, as in R1=5 R2=7.";
  if (!conventions().first_input && (uses_r0 || listing.result == Register{0})) {
    text_.fail(row_[0], "these first values could start at R0 or at R1",
               advice + " Or pass --first-input.");
  }
  const bool counts = row_.size() >= listing.program.size() && bare_row_ &&
                      value_of(row_.back()) - value_of(row_[0]) + 1 == row_.size() &&
                      value_of(row_[0]) <= 1;
  if (counts || number(listing.first_input) + row_.size() < row_.size()) {
    text_.fail(row_[0], "these could be first values or line numbers", advice);
  }
  for (std::size_t at = 0; at < row_.size(); ++at) {
    set_first(Register{number(listing.first_input) + at}, row_[at], row_[at]);
  }
}

void Settings::inherit_conventions(const Settings& outside) {
  const auto inherit = [&](auto setting) {
    const bool open = !(stated_.*setting);
    stated_.*setting = open ? outside.stated_.*setting : stated_.*setting;
    return open;
  };
  inherit(&Conventions::first_input);
  inherit(&Conventions::result);
  if (inherit(&Conventions::first_instruction)) {
    first_instruction_at_ = outside.first_instruction_at_;
  }
  if (inherit(&Conventions::copy_order)) {
    copy_order_at_ = outside.copy_order_at_;
  }
}

void Settings::refuse_steps() const {
  if (stated_.result_name) {
    text_.fail(result_at_, "a subprogram cannot give its number of steps to a call",
               "Name a register here, and pass --result steps when you run it by itself.");
  }
}

void Settings::inherit_the_rest(const Settings& outside) {
  if (!stated_.result && outside.stated_.result_name) {
    stated_.result_name = outside.stated_.result_name;
    result_at_ = outside.result_at_;
  }
  for (const auto& [holder, value] : outside.initial_at_) {
    set_first(holder, value, value);
  }
  if (!outside.row_.empty()) {
    if (!row_.empty()) {
      text_.fail(row_[0], "this is a second row of first values", "Keep one of the two.");
    }
    row_ = outside.row_;
    bare_row_ = outside.bare_row_;
  }
  expected_.insert(expected_.end(), outside.expected_.begin(), outside.expected_.end());
  std::stable_sort(
      expected_.begin(), expected_.end(),
      [](const Expected& one, const Expected& other) { return one.line < other.line; });
  offered_.insert(offered_.end(), outside.offered_.begin(), outside.offered_.end());
  assignment_.inherit(outside.assignment_);
}

void Settings::take_flags(const Conventions& flags) {
  flags_ = flags;
  agree(&Conventions::first_instruction, "--first-instruction", first_instruction_at_);
  agree(&Conventions::copy_order, "--copy-order", copy_order_at_);
}

std::optional<Register> Settings::first_value_beyond(Register first_input,
                                                     std::size_t inputs) const {
  for (const auto& [holder, value] : initial_) {
    if (value != 0 && (holder < first_input || number(holder) - number(first_input) >= inputs)) {
      return holder;
    }
  }
  return std::nullopt;
}

bool Settings::gives_inputs_in_order() const {
  const auto unnamed = [](const Expected& each) {
    return std::any_of(each.inputs.begin(), each.inputs.end(),
                       [](Word word) { return word.text.find('=') == kNowhere; });
  };
  return flags_.inputs == Giving::by_expect_lines
             ? std::any_of(expected_.begin(), expected_.end(), unnamed)
             : flags_.inputs == Giving::in_order;
}

Conventions Settings::conventions() const {
  const auto either = [&](auto setting) {
    return flags_.*setting ? flags_.*setting : stated_.*setting;
  };
  return {.first_instruction = either(&Conventions::first_instruction),
          .first_input = either(&Conventions::first_input),
          .result = either(&Conventions::result),
          .copy_order = either(&Conventions::copy_order),
          .result_name = !flags_.result         ? either(&Conventions::result_name)
                         : language_ != nullptr ? flags_.result_name
                                                : std::nullopt};
}

std::vector<std::string_view> Settings::overridden() const {
  std::vector<std::string_view> lines;
  const bool spelt_alike = language_ != nullptr && stated_.result_name && flags_.result_name &&
                           language_->variable(*stated_.result_name) == flags_.result_name;
  if (stated_.result
          ? stated_.result != flags_.result
          : stated_.result_name && stated_.result_name != flags_.result_name && !spelt_alike) {
    lines.emplace_back(".result");
  }
  if (stated_.first_input && stated_.first_input != flags_.first_input) {
    lines.emplace_back(".first-input");
  }
  return lines;
}

std::string Settings::handout(const Listing& listing, const std::vector<std::string>& start) const {
  const Translation* const source = translation_of(listing);
  std::string rules =
      fmt::format(".language {}\n.first-input {}\n", language_ != nullptr ? language_->kind : "urm",
                  source != nullptr ? source->first_input : number(listing.first_input));
  if (source == nullptr || !source->result.empty()) {
    rules += fmt::format(".result {}\n", result_name(listing));
  }
  if (stated_.first_instruction || listing.first_instruction == 0) {
    rules += fmt::format(".first-instruction {}\n", stated_.first_instruction.value_or(0));
  }
  if (stated_.copy_order) {
    rules += stated_.copy_order == CopyOrder::to_from ? ".copy-order to-from\n"
                                                      : ".copy-order from-to\n";
  }
  for (const std::string& word : start) {
    rules += fmt::format(".start {}\n", word);
  }
  return assignment_.handout(rules);
}

// `10^5000000` is short to write and long to keep, so values count as if they were written out.
void Settings::charge(const Value& value, Word word) {
  value_bytes_ += sizeof(mp_limb_t) * (mpz_size(value.get_mpz_t()) + 1);
  if (value_bytes_ > text_.limits().program_bytes) {
    text_.at(word, [&] { text_.limits().refuse(&input::Limits::program_bytes); });
  }
}

Value Settings::value_of(Word word) {
  Value value = text_.at(word, [&] { return read_value(word.text, text_.limits()); });
  charge(value, word);
  return value;
}

std::string Settings::charged(const Formula& formula, const Line& line) {
  for (std::vector<const Formula*> left{&formula}; !left.empty();) {
    const Formula& next = *left.back();
    left.pop_back();
    charge(next.number, line.peek());
    for (const Formula& part : next.parts) {
      left.push_back(&part);
    }
  }
  return std::string(input::trimmed(line.rest()));
}

Inputs Settings::inputs_of(const Expected& expected, const Listing& listing) {
  std::vector<std::string> words;
  for (const Word word : expected.inputs) {
    // Each is read alone first, so that a fault is shown at its own column.
    const Word value{word.text.substr(word.text.find('=') + 1)};
    if (!is_letter(value.text) && translation_of(listing) == nullptr) {
      value_of(value);
    }
    words.emplace_back(word.text);
  }
  for (const auto& [holder, value] : listing.initial) {
    charge(value, expected.result.peek());
  }
  const Word first = expected.inputs.empty() ? expected.result.peek() : expected.inputs.front();
  Inputs inputs =
      text_.at(first, [&] { return read_inputs_with_letters(listing, words, text_.limits()); });
  for (const auto& [holder, value] :
       translation_of(listing) != nullptr ? inputs.numbers : Store()) {
    charge(value, first);
  }
  return inputs;
}

std::optional<Value> Settings::result_of(Line line) {
  const Word result = line.take_until_blank();
  if (result.text.empty() || !line.at_end()) {
    text_.fail(line.peek(), "an expectation has one result", std::string(kExpectForms));
  }
  if (result.is("diverges")) {
    return std::nullopt;
  }
  if (result.is_name()) {
    text_.fail(result, fmt::format("{} is not a result", result.described()),
               input::suggesting(result.text, {"diverges"}, kExpectForms));
  }
  return value_of(result);
}

void Settings::add_expectations(Listing& listing) {
  for (const Expected& each : expected_) {
    Inputs inputs = inputs_of(each, listing);
    if (inputs.letters.empty() && !needs_formula(each.result)) {
      listing.expectations.push_back(
          {std::move(inputs.numbers), result_of(each.result), each.line});
    } else {
      try {
        std::string formula =
            charged(formula_on(each.result, text_, inputs, listing.warnings), each.result);
        listing.formulas.push_back({std::move(inputs), std::move(formula), each.line});
      } catch (const FractionError& error) {
        leave_out(error, listing.warnings);
        listing.untestable = listing.untestable.value_or(error);
      }
    }
  }
}

void Settings::apply(Listing& listing, bool uses_r0) {
  apply_row(listing, uses_r0);
  listing.initial = initial_;
  add_expectations(listing);
  add_invariants(listing, listing.warnings);
}

void Settings::add_invariants(Listing& listing, std::vector<std::string>& warnings) {
  Labels labels(text_, listing);
  for (const Offered& each : offered_) {
    const std::uint64_t instruction = labels.named_instruction(each.where);
    try {
      const Formula test = invariant_on(each.test, text_, warnings);
      listing.invariants.push_back({instruction, charged(test, each.test), each.line});
    } catch (const FractionError& error) {
      leave_out(error, warnings);
    }
  }
}

void add_expectation(Listing& listing, input::Source source, const input::Limits& limits) {
  Text text(source, limits, Markup::kept);
  Line line(text.start().text);
  text.next(line);
  if (Line second; text.next(second)) {
    text.fail(second.peek(), "an expectation has one line", std::string(kExpectForms));
  }
  Settings settings(text);
  settings.read_expectation(line, text.start(), 0);
  const std::optional<input::Error> earlier = std::exchange(listing.untestable, std::nullopt);
  settings.add_expectations(listing);
  if (const std::optional<input::Error> error = std::exchange(listing.untestable, earlier)) {
    throw input::Error(*error);
  }
}

}  // namespace urm
