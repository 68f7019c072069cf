#include "urm/reader/formula_line.hpp"

#include <fmt/format.h>

#include "input/unicode.hpp"

namespace urm {
namespace {

constexpr std::size_t kMostFormulaWarnings = 8;

FormulaText rest_of(const Line& line, const Text& text, std::vector<std::string>& warnings) {
  refuse_division_as_comment(line, text);
  const std::string_view rest = line.rest();
  return {rest, [&text, rest](std::size_t offset) { return text.place({rest.substr(offset)}); },
          std::nullopt, warnings.size() < kMostFormulaWarnings ? &warnings : nullptr};
}

}  // namespace

void refuse_division_as_comment(const Line& line, const Text& text) {
  const std::string_view tail = line.tail();
  if (!tail.starts_with('%') && !tail.starts_with("//")) {
    return;
  }
  const std::string_view mark = tail.substr(0, tail[0] == '%' ? 1 : 2);
  const Line after(tail.substr(mark.size()));
  const Word first = after.peek();
  const Word second = after.peek(1);
  const bool operand = first.is_number() || is_letter(first.text) || first.text == "(" ||
                       second.text == "(" ||
                       (first.text.starts_with('R') && input::all_digits(first.text.substr(1)));
  // "a comment" starts with a letter too, but goes on as no formula does.
  const bool prose = first.text != "(" && second.is_name() && !second.is("mod") &&
                     !second.is("and") && !second.is("or") && !second.is("then") &&
                     !second.is("else");
  if (operand && !prose) {
    text.fail(
        {mark}, fmt::format("this {} could be a division or a comment", mark),
        fmt::format("To divide, write {}. Start a comment with #.", mark == "%" ? "mod" : "/"));
  }
}

bool needs_formula(const Line& line) {
  const std::string_view rest = input::trimmed(line.rest());
  const std::size_t sign = rest.find_first_of("+-", 1);
  // The sign in 1e+3 is part of a number.
  const bool adds =
      sign != std::string_view::npos && rest[sign - 1] != 'e' && rest[sign - 1] != 'E';
  return adds || rest.find_first_of("*/!(<=>") != std::string_view::npos ||
         rest.find(" mod ") != std::string_view::npos ||
         rest.find(" ^") != std::string_view::npos || is_letter(line.peek().text) ||
         rest == "halts" || rest == "undefined";
}

Formula formula_on(const Line& line, const Text& text, const Inputs& inputs,
                   std::vector<std::string>& warnings) {
  FormulaText written = rest_of(line, text, warnings);
  written.inputs = letters_in(inputs.letters);
  return read_formula(written, text.limits());
}

Formula invariant_on(const Line& line, const Text& text, std::vector<std::string>& warnings) {
  return read_invariant(rest_of(line, text, warnings), text.limits());
}

}  // namespace urm
