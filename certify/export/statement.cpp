#include "certify/export/statement.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "urm/formula/formula.hpp"

namespace certify::coq {
namespace {

using urm::Form;

// Coq's levels. A part is bracketed if its level is above that of its place.
constexpr int kArgument = 9;
constexpr int kCall = 10;
constexpr int kAnything = 200;

struct Notation {
  Form form;
  std::string_view word;
  int level = kCall;  // Any other is that of an operator.
  int left = kArgument;
  int right = kArgument;
};

constexpr std::array<Notation, 35> kNotations{{
    {Form::plus, "+", 50, 50, 49},
    {Form::minus, "-", 50, 50, 49},
    {Form::times, "*", 40, 40, 39},
    {Form::quotient, "/", 40, 40, 39},
    {Form::remainder, "mod", 40, 39, 39},
    {Form::power, "^", 30, 29, 30},
    {Form::equal, "=?", 70, 69, 69},
    {Form::unequal, "!=?", 70, 69, 69},
    {Form::less, "<?", 70, 69, 69},
    {Form::at_most, "<=?", 70, 69, 69},
    {Form::greater, ">?", 70, 69, 69},
    {Form::at_least, ">=?", 70, 69, 69},
    {Form::conjunction, "&&", 40, 40, 39},
    {Form::disjunction, "||", 50, 50, 49},
    {Form::negation, "negb"},
    {Form::factorial, "fact"},
    {Form::min, "N.min"},
    {Form::max, "N.max"},
    {Form::gcd, "N.gcd"},
    {Form::sqrt, "N.sqrt"},
    {Form::fib, "fib"},
    {Form::sum, "sum"},
    {Form::product, "product"},
    {Form::least, "least"},
    {Form::recursion, "recursion"},
    {Form::exists, "some"},
    {Form::forall, "every"},
    {Form::prime, "prime"},
    {Form::divides, "divides"},
    {Form::lcm, "lcm"},
    {Form::binomial, "binomial"},
    {Form::distance, "distance"},
    {Form::sg, "sg"},
    {Form::log, "log"},
    {Form::through, "through"},
}};

// A number or a test. No letter is a word of Coq's, and the statement needs no name that is one.
std::string expression(const urm::Formula& formula, int place) {
  if (formula.parts.empty()) {
    return formula.form == Form::letter ? formula.name : formula.number.get_str();
  }
  const auto part = [&](std::size_t at, int level) { return expression(formula.parts[at], level); };
  if (formula.form == Form::choice) {
    return fmt::format("(if {} then {} else {})", part(0, kAnything), part(1, kAnything),
                       part(2, kAnything));
  }
  const Notation& notation =
      *std::find_if(kNotations.begin(), kNotations.end(),
                    [&](const Notation& each) { return each.form == formula.form; });
  std::string text = notation.level == kCall
                         ? fmt::format("{} {}", notation.word, part(0, kArgument))
                         : fmt::format("{} {}", part(0, notation.left), notation.word);
  if (formula.form == Form::recursion) {
    const urm::Formula& next = formula.parts[1];
    text += fmt::format(" (fun {} {} => {}) {}", formula.name, next.name,
                        expression(next.parts[1], kAnything), part(2, kArgument));
  } else if (urm::binds(formula.form)) {
    text += fmt::format(" (fun {} => {})", formula.name, part(1, kAnything));
  } else if (formula.parts.size() == 2) {
    text += ' ' + part(1, notation.right);
  }
  return notation.level > place ? '(' + text + ')' : text;
}

std::string outcome(const urm::Formula& formula) {
  switch (formula.form) {
    case Form::choice:
      return fmt::format("if {} then {} else {}", expression(formula.parts[0], kAnything),
                         outcome(formula.parts[1]), outcome(formula.parts[2]));
    case Form::diverges:
      return "never";
    case Form::any:
      return "any";
    case Form::halts:
      return "halting";
    case Form::mu:
      return fmt::format("mu (fun {} => {})", formula.name,
                         expression(formula.parts[1], kAnything));
    default:
      return "gives " + expression(formula, kArgument);
  }
}

std::string listing(const Claim::Store& store, std::map<mpz_class, std::string> cells = {}) {
  for (const auto& [holder, value] : store) {
    cells.emplace(holder, value.get_str());
  }
  std::vector<std::string> items;
  items.reserve(cells.size());
  for (const auto& [holder, cell] : cells) {
    items.push_back(fmt::format("({}, {})", holder.get_str(), cell));
  }
  return list(items);
}

}  // namespace

std::string list(const std::vector<std::string>& items) {
  std::string text = "[";
  std::size_t column = 3;
  for (const std::string& item : items) {
    if (text.size() > 1) {
      const bool full = column + item.size() > 96;
      text += full ? ";\n   " : "; ";
      column = full ? 3 : column + 2;
    }
    text += item;
    column += item.size();
  }
  return text + ']';
}

std::string statement(const Claim& claim, const std::vector<std::string>& letters,
                      const input::Limits& limits) {
  std::vector<std::string> instructions;
  for (const Claim::Instruction& each : claim.program) {
    std::string text = each.operands.empty() ? "HALT" : std::string(1, each.letter);
    for (const mpz_class& operand : each.operands) {
      text += ' ' + operand.get_str();
    }
    instructions.push_back(std::move(text));
  }
  const std::string start =
      fmt::format("\n  {}\n  {}", list(instructions), listing(claim.input, claim.letters));
  const std::string count = claim.steps ? "_in " + claim.steps->get_str() : "";
  switch (claim.kind) {
    case Claim::Kind::halts:
      return fmt::format("halts{}{}\n  {}", count, start, listing(claim.output));
    case Claim::Kind::diverges:
      return "diverges" + start;
    case Claim::Kind::reaches:
      return fmt::format("reaches{}{}\n  {}\n  {}", count, start, claim.instruction.get_str(),
                         listing(claim.output));
    default:
      return fmt::format(
          "{}{}\n  ({})",
          letters.empty() ? "" : fmt::format("forall {} : N, ", fmt::join(letters, " ")),
          claim.result_is_steps ? "costs" + start
                                : fmt::format("computes{}\n  {}", start, claim.result.get_str()),
          outcome(urm::inlined(urm::read_formula(claim.formula, limits))));
  }
}

}  // namespace certify::coq
