// A formula as a URM program. Each operator is a call of its block in arithmetic.urm, each test is
// a few Jumps, and registers above the inputs hold the parts, as a stack does.
#include "urm/formula/formula.hpp"

#include <algorithm>
#include <array>

#include <fmt/ranges.h>

#include "urm/convert/convert.hpp"
#include "urm/convert/draft.hpp"
#include "urm/reader/formula_line.hpp"

namespace urm {
namespace {

constexpr std::string_view kBlocks =
#include "arithmetic.urm.inc"
    ;

// In the order of Form, from plus.
constexpr std::array<std::string_view, 13> kOperators{
    "plus", "minus", "times", "quotient", "remainder", "power",   "factorial",
    "min",  "max",   "gcd",   "sqrt",     "fib",       "binomial"};

constexpr unsigned kMostSuccessors = 16;
constexpr std::size_t kLongestFormulaShown = 60;
constexpr std::string_view kFormulaForm =
    "Write the inputs, an arrow and the formula: x y -> x * y + 1.";

std::string shown(const Formula& formula) {
  const std::string text = to_string(formula);
  return text.size() > kLongestFormulaShown ? text.substr(0, kLongestFormulaShown) + "..." : text;
}

bool is_small(const Formula& formula) {
  return formula.form == Form::number && formula.number <= kMostSuccessors;
}

// `into` is a register's number. Those above it are free, and those below keep their values.
class Compiler {
 public:
  Compiler(Draft& draft, const Inputs& inputs) : draft_(draft) {
    for (const auto& [holder, letter] : inputs.letters) {
      letters_[letter] = number(holder);
    }
  }

  // The register that has the value afterwards: a letter's own, or `into`.
  std::uint64_t value(const Formula& formula, std::uint64_t into) {
    if (formula.form == Form::letter) {
      return letters_.at(formula.name);
    }
    put(formula, into);
    return into;
  }

 private:
  void put(const Formula& formula, std::uint64_t into) {
    const std::vector<Formula>& parts = formula.parts;
    if (formula.form == Form::letter) {
      draft_.note(formula.name);
      draft_.add("T({},{})", letters_.at(formula.name), into);
    } else if (formula.form == Form::number || formula.form == Form::any ||
               formula.form == Form::halts) {
      draft_.note(shown(formula));
      put_number(formula.number, into);
    } else if (formula.form == Form::diverges) {
      const std::string here = draft_.new_label();
      draft_.place(here);
      draft_.note("diverges");
      draft_.go(here);
    } else if (formula.form == Form::choice) {
      put_choice(parts, into);
    } else if (binds(formula.form)) {
      put_loop(formula, into);
    } else if (formula.form == Form::plus && is_small(parts[1])) {
      put(parts[0], into);
      add_small(parts[1].number.get_ui(), into);
    } else {
      std::vector<std::uint64_t> operands;
      operands.reserve(parts.size());
      for (const Formula& part : parts) {
        operands.push_back(value(part, into + operands.size()));
      }
      draft_.note(shown(formula));
      draft_.add("{}[{} -> {}]",
                 kOperators.at(static_cast<std::size_t>(formula.form) -
                               static_cast<std::size_t>(Form::plus)),
                 fmt::join(operands, ","), into);
    }
  }

  void add_small(std::uint64_t number, std::uint64_t into) {
    for (; number > 0; --number) {
      draft_.add("S({})", into);
    }
  }

  // A large one is built from its leading bits, by doubling.
  void put_number(const Value& number, std::uint64_t into) {
    std::size_t bit = number <= kMostSuccessors ? 0 : mpz_sizeinbase(number.get_mpz_t(), 2) - 4;
    draft_.add("Z({})", into);
    add_small(Value(number >> bit).get_ui(), into);
    while (bit-- > 0) {
      draft_.add("plus[{0},{0} -> {0}]", into);
      add_small(mpz_tstbit(number.get_mpz_t(), bit) != 0 ? 1 : 0, into);
    }
  }

  void put_choice(const std::vector<Formula>& parts, std::uint64_t into) {
    const std::string otherwise = draft_.new_label();
    const std::string done = draft_.new_label();
    jump_if(false, parts[0], otherwise, into);
    put(parts[1], into);
    draft_.go(done);
    draft_.place(otherwise);
    put(parts[2], into);
    draft_.place(done);
  }

  void put_loop(const Formula& formula, std::uint64_t into) {
    const bool searches = formula.form == Form::least || formula.form == Form::mu;
    const bool recurs = formula.form == Form::recursion;
    if (recurs) {
      put(formula.parts[2], into);
    }
    const std::uint64_t bound = value(formula.parts[0], into + 1);
    const std::uint64_t index = searches ? into : into + 2;
    const std::string again = draft_.new_label();
    const std::string done = draft_.new_label();
    draft_.note(fmt::format("{}, with {} in R{}", shown(formula), formula.name, index));
    if (!searches && !recurs) {
      put_number(formula.form == Form::sum ? 0 : 1, into);
    }
    draft_.add("Z({})", index);
    draft_.place(again);
    if (formula.form != Form::mu) {
      draft_.add("J({},{},{})", index, bound, done);
    }
    const std::uint64_t hidden = std::exchange(letters_[formula.name], index);
    if (searches) {
      jump_if(true, formula.parts[1], done, into + 2);
    } else if (recurs) {
      const Formula& next = formula.parts[1];
      const std::uint64_t outer = std::exchange(letters_[next.name], into);
      draft_.add("T({},{})", value(next.parts[1], into + 3), into);
      letters_[next.name] = outer;
    } else {
      const std::uint64_t term = value(formula.parts[1], into + 3);
      draft_.add("{0}[{1},{2} -> {1}]", formula.form == Form::sum ? "plus" : "times", into, term);
    }
    letters_[formula.name] = hidden;
    draft_.add("S({})", index);
    draft_.go(again);
    draft_.place(done);
  }

  // Goes to `target` if the test's truth is `wanted`, and else on.
  void jump_if(bool wanted, const Formula& test, const std::string& target, std::uint64_t free) {
    if (test.form == Form::negation) {
      jump_if(!wanted, test.parts[0], target, free);
      return;
    }
    const std::string on = draft_.new_label();
    if (test.form == Form::conjunction || test.form == Form::disjunction) {
      const bool settles = test.form == Form::disjunction;
      jump_if(settles, test.parts[0], settles == wanted ? target : on, free);
      jump_if(wanted, test.parts[1], target, free);
    } else {
      compare(test, wanted ? target : on, wanted ? on : target, free);
    }
    draft_.place(on);
  }

  void compare(const Formula& test, const std::string& yes, const std::string& no,
               std::uint64_t free) {
    std::uint64_t left = value(test.parts[0], free);
    std::uint64_t right = value(test.parts[1], free + 1);
    draft_.note(fmt::format("is {}?", shown(test)));
    if (test.form == Form::equal || test.form == Form::unequal) {
      draft_.add("J({},{},{})", left, right, test.form == Form::equal ? yes : no);
      draft_.go(test.form == Form::equal ? no : yes);
      return;
    }
    // A count from 0 meets the smaller one first.
    if (test.form == Form::greater || test.form == Form::at_most) {
      std::swap(left, right);
    }
    const bool strict = test.form == Form::less || test.form == Form::greater;
    const std::string again = draft_.new_label();
    draft_.add("Z({})", free + 2);
    draft_.place(again);
    draft_.add("J({},{},{})", free + 2, right, strict ? no : yes);
    draft_.add("J({},{},{})", free + 2, left, strict ? yes : no);
    draft_.add("S({})", free + 2);
    draft_.go(again);
  }

  Draft& draft_;
  std::map<std::string, std::uint64_t> letters_;
};

// `x y ->`, `x, y ->` or `f(x, y) =`.
Inputs take_inputs(Line& line, const Text& text) {
  line.accept(".expect");
  const bool named = line.peek().is_name() && line.peek(1).text == "(";
  if (named) {
    line.take();
  }
  const bool bracketed = line.accept("(");
  Inputs inputs;
  for (std::set<std::string_view> seen; is_letter(line.peek().text); line.accept(",")) {
    const Word letter = line.take();
    if (!seen.insert(letter.text).second) {
      text.fail(letter, fmt::format("{} names two inputs", letter.described()), "Rename one.");
    }
    inputs.letters.emplace(Register{seen.size()}, letter.text);
  }
  if ((bracketed && !line.accept(")")) || !line.accept(named ? "=" : "->")) {
    text.fail(line.peek(),
              fmt::format("expected an input's letter or {}, but found {}",
                          named ? "') ='" : "'->'", line.peek().described()),
              std::string(kFormulaForm));
  }
  return inputs;
}

Line only_line(Text& text) {
  std::optional<Line> found;
  for (Line line; text.next(line);) {
    if (!line.at_end() && found) {
      text.fail(line.peek(), "this is a second line, and the formula has one",
                std::string(kFormulaForm));
    }
    found = line.at_end() ? found : line;
  }
  if (!found) {
    text.fail(text.start(), "this file has no formula", std::string(kFormulaForm));
  }
  return *found;
}

}  // namespace

Converted from_formula(input::Source source, const input::Limits& limits) {
  Text text(source, limits, Markup::kept);
  Line line = only_line(text);
  const Inputs inputs = take_inputs(line, text);
  std::vector<std::string> warnings;
  const Formula formula = formula_on(line, text, inputs, warnings);
  Draft draft(source.name(), limits);
  const std::uint64_t result =
      Compiler(draft, inputs).value(plain(formula), inputs.letters.size() + 1);
  draft.note("the result");
  draft.add("T({},1)", result);
  draft.append(kBlocks);
  Converted converted{draft.read(),
                      {"It computes the formula below, and `urm-spec test` tries to prove so."}};
  converted.listing.formulas.push_back({inputs, to_string(formula), text.line_number()});
  converted.listing.warnings = std::move(warnings);
  return converted;
}

}  // namespace urm
