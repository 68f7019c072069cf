#include <algorithm>

#include <fmt/format.h>

#include "urm/formula/notation.hpp"

namespace urm {
namespace {

std::string printed(const Formula& formula, Level loosest);

std::string unbracketed(const Formula& formula, const Notation& notation) {
  const auto part = [&](std::size_t at, Level loosest = Level::choice) {
    return printed(formula.parts.at(at), loosest);
  };
  switch (notation.level) {
    case Level::choice:
      return fmt::format("if {} then {} else {}", part(0), part(1), part(2));
    case Level::negation:
      return "not " + part(0, Level::negation);
    case Level::factorial:
      return part(0, Level::closed) + "!";  // x!! would pass for the double factorial.
    case Level::closed:
      break;
    default:
      return fmt::format("{} {} {}", part(0, notation.left()), notation.word,
                         part(1, notation.right()));
  }
  if (notation.parts == 0) {
    return std::string(notation.word);
  }
  return fmt::format("{}({}{})", notation.word,
                     binds(formula.form) ? formula.name + " < " + part(0, Level::sum) : part(0),
                     notation.parts == 2 ? ", " + part(1) : "");
}

std::string printed(const Formula& formula, Level loosest) {
  if (formula.form == Form::letter) {
    return formula.name;
  }
  if (formula.form == Form::number || formula.form == Form::holder) {
    return (formula.form == Form::holder ? "R" : "") + formula.number.get_str();
  }
  const Notation& notation =
      *std::find_if(kNotations.begin(), kNotations.end(),
                    [&](const Notation& each) { return each.form == formula.form; });
  const std::string text = unbracketed(formula, notation);
  return notation.level < loosest ? "(" + text + ")" : text;
}

}  // namespace

std::string to_string(const Formula& formula) {
  return printed(formula, Level::choice);
}

}  // namespace urm
