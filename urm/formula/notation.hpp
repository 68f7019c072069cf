// How each form is written. The reader and the printer both work from this table.
#pragma once

#include <array>
#include <string_view>

#include "urm/formula/formula.hpp"

namespace urm {

// From the loosest binding to the tightest.
enum class Level : std::uint8_t {
  choice,
  disjunction,
  conjunction,
  negation,
  comparison,
  sum,
  product,
  power,
  factorial,
  closed,  // A word, or a word with its operands in brackets.
};

inline Level tighter(Level level) {
  return static_cast<Level>(static_cast<std::uint8_t>(level) + 1);
}

struct Notation {
  Form form;
  std::string_view word;
  Level level;
  std::size_t parts;

  // For an operator: the loosest level that may stand, unbracketed, on either side of it.
  [[nodiscard]] Level left() const { return level == Level::power ? tighter(level) : level; }
  [[nodiscard]] Level right() const { return level == Level::power ? level : tighter(level); }
};

inline constexpr std::array<Notation, 39> kNotations{{
    {Form::choice, "if", Level::choice, 3},
    {Form::disjunction, "or", Level::disjunction, 2},
    {Form::conjunction, "and", Level::conjunction, 2},
    {Form::negation, "not", Level::negation, 1},
    {Form::equal, "=", Level::comparison, 2},
    {Form::unequal, "!=", Level::comparison, 2},
    {Form::less, "<", Level::comparison, 2},
    {Form::at_most, "<=", Level::comparison, 2},
    {Form::greater, ">", Level::comparison, 2},
    {Form::at_least, ">=", Level::comparison, 2},
    {Form::plus, "+", Level::sum, 2},
    {Form::minus, "-", Level::sum, 2},
    {Form::times, "*", Level::product, 2},
    {Form::quotient, "/", Level::product, 2},
    {Form::remainder, "mod", Level::product, 2},
    {Form::power, "^", Level::power, 2},
    {Form::factorial, "!", Level::factorial, 1},
    {Form::min, "min", Level::closed, 2},
    {Form::max, "max", Level::closed, 2},
    {Form::gcd, "gcd", Level::closed, 2},
    {Form::sqrt, "sqrt", Level::closed, 1},
    {Form::fib, "fib", Level::closed, 1},
    {Form::sum, "sum", Level::closed, 2},
    {Form::product, "product", Level::closed, 2},
    {Form::least, "least", Level::closed, 2},
    {Form::exists, "exists", Level::closed, 2},
    {Form::forall, "forall", Level::closed, 2},
    {Form::prime, "prime", Level::closed, 1},
    {Form::divides, "divides", Level::closed, 2},
    {Form::lcm, "lcm", Level::closed, 2},
    {Form::binomial, "binomial", Level::closed, 2},
    {Form::distance, "distance", Level::closed, 2},
    {Form::sg, "sg", Level::closed, 1},
    {Form::log, "log", Level::closed, 2},
    {Form::mu, "mu", Level::closed, 2},
    {Form::halts, "halts", Level::closed, 0},
    {Form::diverges, "diverges", Level::closed, 0},
    {Form::diverges, "undefined", Level::closed, 0},
    {Form::any, "any", Level::closed, 0},
}};

}  // namespace urm
