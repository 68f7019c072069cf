// Registers and first stores, as they are written on a command line.
#include <charconv>
#include <set>

#include <fmt/format.h>

#include "input/error.hpp"
#include "input/unicode.hpp"
#include "urm/formula/formula.hpp"
#include "urm/languages/values.hpp"
#include "urm/reader.hpp"
#include "urm/reader/line.hpp"

namespace urm {

using input::Error;
using input::Fault;

namespace {

// A word that starts as a name was more likely meant as a letter than as a number.
Value read_number(std::string_view word, const input::Limits& limits) {
  if (Word{word}.is_name()) {
    throw Error(Fault::unreadable,
                fmt::format("{} is not a natural number, nor a letter", input::quoted(word)),
                "A letter is one of a to z, perhaps followed by digits, but not r with digits.");
  }
  return read_value(word, limits);
}

// The bytes of the blank, comma or semicolon that starts `text`, or 0. A comma before a digit may
// part thousands, and stays for the number's reader to refuse.
std::size_t gap_length(std::string_view text) {
  return starts_with_any(text, ",;") && !starts_with_any(text.substr(1), "0123456789")
             ? 1
             : input::blank_length(text);
}

std::vector<std::string> inputs_in(std::string_view word) {
  std::vector<std::string> inputs;
  bool parted = true;
  for (std::string_view rest = word; !rest.empty();) {
    const std::size_t gap = gap_length(rest);
    if (gap == 0) {
      if (parted && (inputs.empty() || (rest[0] != '=' && !inputs.back().ends_with('=')))) {
        inputs.emplace_back();
      }
      inputs.back() += rest[0];
    } else if (const Word next = Line(rest.substr(gap, 4)).peek();
               !parted && input::blank_length(rest) > 0 && next.is_number() &&
               next.text.size() == 3 && next.text.data() == rest.data() + gap) {
      const Word last{std::string_view(inputs.back()).substr(inputs.back().find('=') + 1)};
      if (last.is_number() && last.text.size() <= 3 && last.text[0] != '0') {
        throw Error(Fault::unreadable,
                    fmt::format("{} could be one number or several", input::quoted(word)),
                    "Write one as in 1_000, and several as in \"1, 200\".");
      }
    }
    parted = gap > 0;
    rest.remove_prefix(parted ? gap : 1);
  }
  return inputs;
}

}  // namespace

std::vector<std::string> split_inputs(std::span<const std::string> words) {
  std::vector<std::string> all;
  for (const std::string& word : words) {
    const std::vector<std::string> inputs = inputs_in(word);
    all.insert(all.end(), inputs.begin(), inputs.end());
    // An empty word is most likely a variable that the shell did not know.
    if (inputs.empty()) {
      all.push_back(word);
    }
  }
  return all;
}

Register read_register(std::string_view word) {
  const std::string_view digits =
      word.substr(Word{word}.is_register() ? word.find_first_of("0123456789") : 0);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range) {
    throw Error(Fault::limit, fmt::format("the register number {} is past the largest, 2^64 - 1",
                                          input::quoted(digits)));
  }
  if (error != std::errc() || end != digits.data() + digits.size()) {
    throw Error(Fault::unreadable, fmt::format("{} is not a register", input::quoted(word)),
                "Registers are written R0, R1, R2 and so on.");
  }
  return Register{value};
}

Inputs read_inputs_with_letters(const Listing& listing, std::span<const std::string> words,
                                const input::Limits& limits) {
  const Translation* const translation = translation_of(listing);
  if (translation != nullptr && translation->is_fractran()) {
    return read_start_number(listing, split_inputs(words), limits);
  }
  Inputs inputs{listing.initial, {}};
  std::set<Register> given;
  std::uint64_t position = 0;
  for (const std::string_view word : split_inputs(words)) {
    const std::size_t equals = word.find('=');
    const bool named = equals != std::string_view::npos;
    const Register holder =
        named ? input_named(listing, word.substr(0, equals)) : input_at(listing, position++);
    if (!named && translation == nullptr && holder < listing.first_input) {
      throw Error(Fault::limit, "the inputs run past the largest register number, 2^64 - 1");
    }
    const std::string_view value = word.substr(equals + 1);
    if (is_letter(value)) {
      inputs.letters[holder] = value;
    }
    inputs.numbers[holder] = is_letter(value) ? 0 : read_number(value, limits);
    if (!given.insert(holder).second) {
      throw Error(Fault::unreadable, input_name(listing, holder) + " is given two inputs",
                  fmt::format("Inputs without a name go to {} and on, in order.",
                              input_name(listing, input_at(listing, 0))));
    }
  }
  std::erase_if(inputs.numbers, [](const auto& entry) { return entry.second == 0; });
  return inputs;
}

Store read_inputs(const Listing& listing, std::span<const std::string> words,
                  const input::Limits& limits) {
  Inputs inputs = read_inputs_with_letters(listing, words, limits);
  if (!inputs.letters.empty()) {
    const std::string& letter = inputs.letters.begin()->second;
    throw Error(Fault::unreadable,
                fmt::format("{} is not a natural number, and this needs one run on numbers",
                            input::quoted(letter)),
                "Put a number in its place. Letters are for a proof about all inputs, as in "
                "urm-spec PROGRAM x y.");
  }
  return std::move(inputs.numbers);
}

}  // namespace urm
