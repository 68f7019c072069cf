#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "urm/formula/notation.hpp"

namespace urm {
namespace {

std::string printed(const Formula& formula, Level loosest);

// What stands before the comma of a binder.
std::string range_of(const Formula& binder) {
  const Formula& bound = binder.parts[0];
  return binder.form == Form::mu       ? binder.name
         : bound.form == Form::through ? binder.name + " <= " + printed(bound.parts[0], Level::sum)
                                       : binder.name + " < " + printed(bound, Level::sum);
}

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
  return fmt::format("{}({}{})", notation.word, binds(formula.form) ? range_of(formula) : part(0),
                     notation.parts == 2 ? ", " + part(1) : "");
}

// The forms that have no notation of their own.
std::string of_definitions(const Formula& formula) {
  std::vector<std::string> parts;
  parts.reserve(formula.parts.size());
  for (const Formula& part : formula.parts) {
    parts.push_back(printed(part, formula.form == Form::through ? Level::sum : Level::choice));
  }
  switch (formula.form) {
    case Form::through:
      return fmt::format("({} + 1)", parts[0]);
    case Form::where:
      return fmt::format("{} where {}", parts[0], fmt::join(parts.begin() + 1, parts.end(), ", "));
    case Form::equation:
      return parts[0] + " = " + parts[1];
    default:
      return fmt::format("{}({})", formula.name, fmt::join(parts, ", "));
  }
}

std::string printed(const Formula& formula, Level loosest) {
  if (formula.form >= Form::through && formula.form <= Form::call) {
    return of_definitions(formula);
  }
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
  return printed(with_definitions(formula), Level::choice);
}

}  // namespace urm
