#include "urm/reader/settings.hpp"

#include <fmt/core.h>

#include "input/suggestion.hpp"
#include "urm/reader/spelling.hpp"

namespace urm {
namespace {

constexpr std::string_view kExpectForms = "Write .expect 6 7 -> 42, or .expect 7 -> diverges.";

}  // namespace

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
  if (flags_.*setting && flags_.*setting != stated_.*setting) {
    text_.fail(word, fmt::format("this contradicts {}", flag), "Drop the flag or the directive.");
  }
}

void Settings::read_directive(Line& line) {
  const Word name = line.take_until_blank();
  if (name.is(".expect")) {
    read_expectation(line, name);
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
    agree(&Conventions::first_instruction, "--first-instruction", word);
  } else if (name.is(".first-input")) {
    state(&Conventions::first_input, holder(), word);
  } else if (name.is(".result")) {
    state(&Conventions::result, holder(), word);
  } else if (name.is(".copy-order")) {
    if (!word.is("from-to") && !word.is("to-from")) {
      text_.fail(word, fmt::format("{} is not a copy order", word.described()),
                 "Write .copy-order from-to or .copy-order to-from.");
    }
    state(&Conventions::copy_order, word.is("from-to") ? CopyOrder::from_to : CopyOrder::to_from,
          word);
    agree(&Conventions::copy_order, "--copy-order", word);
  } else {
    text_.fail(
        name, fmt::format("{} is not a directive", name.described()),
        input::suggesting(
            name.text, {".first-instruction", ".first-input", ".result", ".copy-order", ".expect"},
            "The directives are .first-instruction, .first-input, .result, .copy-order and "
            ".expect."));
  }
  require_end(line, text_);
}

void Settings::read_expectation(Line& line, Word name) {
  const std::string_view rest = line.rest();
  const std::string_view arrow = rest.find("→") == std::string_view::npos ? "->" : "→";
  const std::size_t split = rest.find(arrow);
  if (split == std::string_view::npos) {
    text_.fail(name, "this expectation has no '->' before its result", std::string(kExpectForms));
  }
  std::vector<Word> inputs;
  for (Line before(rest.substr(0, split)); !before.at_end();) {
    // "6, 7" is two inputs. "6,700" could be one or two, and is refused as a number.
    Word& word = inputs.emplace_back(before.take_until_blank());
    word.text.remove_suffix(word.text.ends_with(',') ? 1 : 0);
  }
  line.take(split + arrow.size());
  const Word result = line.take_until_blank();
  if (result.text.empty() || !line.at_end()) {
    text_.fail(line.peek(), "an expectation has one result", std::string(kExpectForms));
  }
  expected_.push_back({std::move(inputs), result, text_.line_number()});
}

void Settings::read_values(Line& line) {
  while (line.peek().is_name() && line.peek(1).text == "=") {
    const Word name = line.take();
    line.take();
    // A comma before a digit belongs to the number, and is refused there.
    const Line before = line;
    Word value = line.take_until_blank(",");
    if (line.accept(",") && line.peek().is_number()) {
      value = Line(before).take_until_blank();
    }
    const Register holder = text_.at(name, [&] { return read_register(name.text); });
    if (!initial_.emplace(holder, value_of(value)).second) {
      text_.fail(name, fmt::format("R{} is given two first values", number(holder)),
                 "Keep one of the two.");
    }
  }
  require_end(line, text_);
}

Conventions Settings::conventions() const {
  const auto either = [&](auto setting) {
    return flags_.*setting ? flags_.*setting : stated_.*setting;
  };
  return {either(&Conventions::first_instruction), either(&Conventions::first_input),
          either(&Conventions::result), either(&Conventions::copy_order)};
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

void Settings::apply(Listing& listing) {
  listing.first_input = conventions().first_input.value_or(Register{1});
  listing.result = conventions().result.value_or(Register{1});
  listing.initial = std::move(initial_);
  for (const Expected& each : expected_) {
    std::vector<std::string> words;
    for (const Word word : each.inputs) {
      // Each is read alone first, so that a fault is shown at its own column.
      value_of({word.text.substr(word.text.find('=') + 1)});
      words.emplace_back(word.text);
    }
    for (const auto& [holder, value] : listing.initial) {
      charge(value, each.result);
    }
    const Word first = each.inputs.empty() ? each.result : each.inputs.front();
    Expectation& expectation = listing.expectations.emplace_back();
    expectation.line = each.line;
    expectation.input =
        text_.at(first, [&] { return read_inputs(listing, words, text_.limits()); });
    if (each.result.is("diverges")) {
      continue;
    }
    if (each.result.is_name()) {
      text_.fail(each.result, fmt::format("{} is not a result", each.result.described()),
                 input::suggesting(each.result.text, {"diverges"}, kExpectForms));
    }
    expectation.result = value_of(each.result);
  }
}

}  // namespace urm
