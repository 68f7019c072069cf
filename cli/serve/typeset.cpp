#include "cli/serve/typeset.hpp"

#include <algorithm>

#include "urm/formula/notation.hpp"

namespace cli {
namespace {

using urm::Form, urm::Formula, urm::Level;

template <class... Pieces>
Json styled(const char* style, Pieces... pieces) {
  return Json::array({style, std::move(pieces)...});
}

const urm::Notation* notation_of(Form form) {
  const auto* const found = std::ranges::find(urm::kNotations, form, &urm::Notation::form);
  return found == urm::kNotations.end() ? nullptr : found;
}

// In brackets, if it binds more loosely than `loosest`.
Json operand(const Formula& formula, Level loosest) {
  const urm::Notation* const notation = notation_of(formula.form);
  const bool open = formula.form == Form::sum || formula.form == Form::product;
  const bool loose =
      notation != nullptr && notation->level < loosest && formula.form != Form::quotient;
  return open || loose ? styled("row", "(", typeset(formula), ")") : typeset(formula);
}

// x * x * y is x² · y.
Json factors_set(const Formula& product) {
  std::vector<const Formula*> factors;
  const Formula* rest = &product;
  for (; rest->form == Form::times; rest = &rest->parts.front()) {
    factors.push_back(&rest->parts[1]);
  }
  factors.push_back(rest);
  Json row = styled("row");
  for (auto first = factors.rbegin(), end = first; first != factors.rend(); first = end) {
    end = std::find_if(first + 1, factors.rend(), [&](const Formula* each) {
      return *each != **first || each->form == Form::number;
    });
    if (first != factors.rbegin()) {
      row.push_back(" · ");
    }
    row.push_back(end - first == 1 ? operand(**first, Level::power)
                                   : styled("row", operand(**first, Level::closed),
                                            styled("raised", std::to_string(end - first))));
  }
  return row;
}

Json cases_set(const Formula& choice) {
  Json cases = styled("cases");
  const Formula* rest = &choice;
  for (; rest->form == Form::choice; rest = &rest->parts[2]) {
    cases.push_back(styled("row", typeset(rest->parts[1])));
    cases.push_back(styled("row", styled("word", rest == &choice ? "if " : "else if "),
                           typeset(rest->parts[0])));
  }
  cases.push_back(styled("row", typeset(*rest)));
  cases.push_back(styled("word", "otherwise"));
  return styled("brace", std::move(cases));
}

Json definitions_set(const Formula& where) {
  Json row = styled("row", typeset(where.parts[0]));
  for (std::size_t at = 1; at < where.parts.size(); ++at) {
    const std::vector<Formula>& sides = where.parts[at].parts;
    row.push_back(at == 1 ? styled("word", " where ") : Json(", "));
    row.push_back(styled("row", typeset(sides[0]), " = ", typeset(sides[1])));
  }
  return row;
}

std::string sign_of(const urm::Notation& notation) {
  static const std::map<Form, std::string> signs{
      {Form::minus, "∸"}, {Form::unequal, "≠"}, {Form::at_most, "≤"}, {Form::at_least, "≥"}};
  const auto found = signs.find(notation.form);
  return found == signs.end() ? std::string(notation.word) : found->second;
}

// As it is typed, but for its signs.
Json plainly_set(const Formula& formula) {
  const urm::Notation notation = formula.form == Form::call
                                     ? urm::Notation{Form::call, formula.name, Level::closed, 0}
                                     : *notation_of(formula.form);
  const std::vector<Formula>& parts = formula.parts;
  if (notation.level != Level::closed) {
    // Few readers know how `mod` binds.
    const bool mod = formula.form == Form::remainder;
    return styled("row", operand(parts[0], mod ? Level::power : notation.left()),
                  ' ' + sign_of(notation) + ' ', operand(parts[1], notation.right()));
  }
  Json row = styled("row", sign_of(notation));
  for (const Formula& part : parts) {
    row.push_back(&part == &parts.front() ? "(" : ", ");
    row.push_back(typeset(part));
  }
  row.push_back(parts.empty() ? "" : ")");
  return row;
}

}  // namespace

Json typeset(const Formula& formula) {
  const std::vector<Formula>& parts = formula.parts;
  const auto range = [&] {
    const bool included = parts[0].form == Form::through;
    return styled("row", styled("letter", formula.name), included ? " ≤ " : " < ",
                  operand(included ? parts[0].parts[0] : parts[0], Level::sum));
  };
  switch (formula.form) {
    case Form::number:
      return formula.number.get_str();
    case Form::letter:
      return styled("letter", formula.name);
    case Form::holder:
      return styled("row", "R", styled("lowered", formula.number.get_str()));
    case Form::times:
      return factors_set(formula);
    case Form::quotient:
      return styled("floor", styled("fraction", styled("row", typeset(parts[0])),
                                    styled("row", typeset(parts[1]))));
    case Form::power:
      return styled("row", operand(parts[0], Level::closed), styled("raised", typeset(parts[1])));
    case Form::factorial:
      return styled("row", operand(parts[0], Level::closed), "!");
    case Form::sqrt:
      return styled("floor", styled("row", "√", styled("root", typeset(parts[0]))));
    case Form::sum:
    case Form::product:
      return styled(
          "row", styled("series", styled("sign", formula.form == Form::sum ? "∑" : "∏"), range()),
          operand(parts[1], Level::product));
    case Form::least:
      return styled("row", "least(", range(), ", ", typeset(parts[1]), ")");
    case Form::exists:
    case Form::forall:
      return styled("row", formula.form == Form::exists ? "∃" : "∀", range(), " (",
                    typeset(parts[1]), ")");
    case Form::mu:
      return styled("row", "μ", styled("letter", formula.name), " (", typeset(parts[1]), ")");
    case Form::divides:
      return styled("row", "(", operand(parts[0], Level::product), " ∣ ",
                    operand(parts[1], Level::product), ")");
    case Form::where:
      return definitions_set(formula);
    case Form::halts:
      return styled("word", "halts");
    case Form::choice:
      return cases_set(formula);
    case Form::negation:
      return styled("row", "not ", operand(parts[0], Level::closed));
    case Form::diverges:
      return styled("word", "never halts");
    default:
      return plainly_set(formula);
  }
}

Json typeset_text(const std::string& text) {
  const auto place = [](std::size_t) { return input::Place{}; };
  const auto tried = [](const auto& read) -> std::optional<Formula> {
    try {
      return read();
    } catch (const input::Error&) {
      return std::nullopt;
    }
  };
  std::optional<Formula> formula = tried([&] { return urm::read_invariant({text, place}); });
  formula = formula ? formula : tried([&] { return urm::read_formula(text); });
  // Only a test may name registers, so a number that does is read as one side of a test.
  formula = formula ? formula : tried([&] {
    return urm::read_invariant({"0 = (" + text + ')', place}).parts.at(1);
  });
  return formula ? typeset(*formula) : Json(text);
}

}  // namespace cli
