// Formulas over the natural numbers, as docs/formulas.md defines them: what a user states of a
// program, and what a certificate claims.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "input/error.hpp"
#include "input/limits.hpp"
#include "urm/program.hpp"

namespace urm {

enum class Form : std::uint8_t {
  // Numbers.
  number,
  letter,  // An input, or the index of an enclosing sum, product or least.
  holder,  // A register, such as R3, in an invariant.
  plus,
  minus,
  times,
  quotient,
  remainder,
  power,
  factorial,
  min,
  max,
  gcd,
  sqrt,
  fib,
  binomial,
  sum,        // bound, body
  product,    // bound, body
  least,      // bound, test
  recursion,  // count, carried, first value. It is written with `where`, and has no word.
  choice,     // test, then, else
  // Tests.
  equal,
  unequal,
  less,
  at_most,
  greater,
  at_least,
  conjunction,
  disjunction,
  negation,
  // Words that are defined by the forms above. The first four are tests.
  exists,  // bound, test
  forall,  // bound, test
  prime,
  divides,
  lcm,
  distance,
  sg,
  log,
  through,  // The bound in `i <= n`.
  // Definitions.
  carried,   // 0, the next value of a recursion. It binds the value before.
  where,     // formula, equations
  equation,  // call, value
  call,      // arguments
  // Only as the whole formula, or a branch of its outer choices.
  diverges,
  any,
  halts,
  mu,  // 0, test
};

struct Formula {
  Form form = Form::number;
  std::vector<Formula> parts{};
  Value number{};      // Of a number or a register.
  std::string name{};  // Of a letter, of the index that it binds, or of the function it calls.

  bool operator==(const Formula&) const = default;
};

// A number for each letter.
using Bindings = std::map<std::string, Value>;

// Of a formula that was read, so that any walk over it may recurse. `x + y + z` has 3 levels.
constexpr std::size_t kMostFormulaLevels = 256;
constexpr std::size_t kMostFormulaParts = 10'000;

// One of `a` to `z`, perhaps followed by digits, but not `r` with digits.
bool is_letter(std::string_view word);

inline bool is_test(Form form) {
  return form >= Form::equal && form <= Form::divides;
}

// Whether it binds an index, which is in scope in its second part alone.
inline bool binds(Form form) {
  return (form >= Form::sum && form <= Form::recursion) || form == Form::exists ||
         form == Form::forall || form == Form::carried || form == Form::mu;
}

std::set<std::string> free_letters(const Formula& formula);

// Each letter that some register starts with.
std::set<std::string> letters_in(const std::map<Register, std::string>& inputs);

// The formula with each call of a definition written out. If it had any, its indices are renamed.
Formula inlined(const Formula& formula);
// The same, and with the words from `exists` on written out too, as recursion.llfp defines them.
Formula plain(const Formula& formula);
// The way back from `inlined`: each recursion becomes a definition.
Formula with_definitions(const Formula& formula);
// Whether the two differ only in the names of their indices, once they are inlined.
bool same_when_inlined(const Formula& one, const Formula& other);

// Throws input::Error, with a place that points at the column.
Formula read_formula(std::string_view text, const input::Limits& limits = {});

// A formula's text, and what is known of where it stands.
struct FormulaText {
  std::string_view text;
  std::function<input::Place(std::size_t)> place;  // Of the byte at an offset.
  std::optional<std::set<std::string>> inputs{};   // If given, no other letter may be free.
  std::vector<std::string>* warnings = nullptr;    // Gets one if a part may not mean what it seems.
};

// What the readers throw at a fraction such as ½.
struct FractionError : input::Error {
  using Error::Error;
};

Formula read_formula(const FormulaText& written, const input::Limits& limits = {});

// A test, which may name registers.
Formula read_invariant(const FormulaText& written, const input::Limits& limits = {});

// With as few brackets as will read back as the same formula, except that an `if` inside an
// operator always has them, and so has the factorial in (x!)!.
std::string to_string(const Formula& formula);

// What a formula says of one input.
struct Expected {
  enum class Kind {
    number,
    diverges,
    any,
    halts,
    too_large,  // To work out within `work`. So is a `mu` that finds nothing.
  };
  Kind kind = Kind::number;
  Value number{};
};

// `letters` has every free letter, and every register under a name such as "R3". A test gives 1 or
// 0. Time and memory are in proportion to `work`, at most; one unit is about one operation on a
// word.
Expected evaluate(const Formula& formula, const Bindings& letters, std::uint64_t work);

}  // namespace urm
