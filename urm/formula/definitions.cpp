// Writes definitions out, and gathers them again. A call of a plain definition becomes its value,
// with the arguments put in. A call of a recursive one becomes one `recursion`.
//
// In `f(x) + 1 where f(0) = 1, f(n + 1) = 2 * f(n)`, the call becomes: start from 1, and for each i
// below x, go from p to 2 * p. Gathering that again is lambda lifting.
#include <algorithm>

#include <fmt/format.h>

#include "urm/formula/formula.hpp"

namespace urm {
namespace {

// The words that stand for other forms, exactly as recursion.llfp has them, with their operands
// as a and b. That of a binder's second operand is the test under it.
const Formula& meaning_of(Form word) {
  const auto number = [](std::string_view text) { return read_formula(text); };
  const auto test = [](std::string_view text) {
    return read_formula(fmt::format("if {} then 0 else 0", text)).parts[0];
  };
  static const std::map<Form, Formula> meanings{
      {Form::prime, test("2 <= a and least(i < a, 2 <= i and a mod i = 0) = a")},
      {Form::divides, test("b mod a = 0")},
      {Form::lcm, number("a * b / gcd(a, b)")},
      {Form::distance, number("(a - b) + (b - a)")},
      {Form::sg, number("min(a, 1)")},
      {Form::log, number("least(i < a, b < 2 or a < b ^ (i + 1))")},
      {Form::through, number("a + 1")}};
  return meanings.at(word);
}

bool has_form(const Formula& formula, Form first, Form last) {
  return (formula.form >= first && formula.form <= last) ||
         std::ranges::any_of(formula.parts,
                             [&](const Formula& part) { return has_form(part, first, last); });
}

Formula letter_named(std::string name) {
  return {Form::letter, {}, {}, std::move(name)};
}

// Each index gets the first name that is neither free nor around it, so nothing is captured.
class Inliner {
 public:
  Inliner(const Formula& whole, bool words) : whole_(whole), words_(words) {}

  Formula run() { return expand(whole_.form == Form::where ? whole_.parts[0] : whole_, {}, 1); }

 private:
  // What each letter stands for. That of a recursion's own call is under the function's name.
  using Scope = std::map<std::string, Formula>;

  void count(std::size_t level) {
    if (level > kMostFormulaLevels || ++parts_ > kMostFormulaParts) {
      throw input::Error(input::Fault::limit,
                         fmt::format("with its definitions written out, this formula is too large: "
                                     "the limits are {} levels and {} parts",
                                     kMostFormulaLevels, kMostFormulaParts));
    }
  }

  Formula copy(const Formula& formula, std::size_t level) {
    count(level);
    Formula made{formula.form, {}, formula.number, formula.name};
    for (const Formula& part : formula.parts) {
      made.parts.push_back(copy(part, level + 1));
    }
    return made;
  }

  std::string enter(std::string_view favourites) {
    for (std::size_t at = 0;; ++at) {
      std::string name = at < favourites.size() ? std::string(1, favourites[at])
                                                : fmt::format("{}{}", favourites[0], at);
      if (taken_.insert(name).second) {
        return name;
      }
    }
  }

  Formula expand(const Formula& formula, const Scope& scope, std::size_t level) {
    const auto known = formula.form == Form::letter ? scope.find(formula.name)
                       : formula.form == Form::call ? scope.find(formula.name + '(')
                                                    : scope.end();
    if (known != scope.end()) {
      return copy(known->second, level);
    }
    count(level);
    Formula made{formula.form, {}, formula.number, formula.name};
    for (const Formula& part : formula.parts) {
      if (made.parts.size() != 1 || !binds(formula.form)) {
        made.parts.push_back(expand(part, scope, level + 1));
        continue;
      }
      made.name = enter(formula.form == Form::recursion ? "nmk" : "ijk");
      Scope inner = scope;
      inner[formula.name] = letter_named(made.name);
      made.parts.push_back(expand(part, inner, level + 1));
      taken_.erase(made.name);
    }
    return made.form == Form::call ? called(made, level)
           : words_ && made.form >= Form::exists && made.form <= Form::through
               ? spelt_out(std::move(made), level)
               : made;
  }

  Formula spelt_out(Formula word, std::size_t level) {
    if (word.form == Form::exists || word.form == Form::forall) {
      const bool all = std::exchange(word.form, Form::least) == Form::forall;
      word.parts[1] = all ? Formula{Form::negation, {word.parts[1]}} : word.parts[1];
      return copy({all ? Form::equal : Form::less, {word, word.parts[0]}}, level);
    }
    // The base of a logarithm comes first, and is b in its meaning.
    const bool turned = word.form == Form::log;
    return expand(
        meaning_of(word.form),
        {{turned ? "b" : "a", word.parts.front()}, {turned ? "a" : "b", word.parts.back()}}, level);
  }

  Formula called(const Formula& call, std::size_t level) {
    const auto first =
        std::find_if(whole_.parts.begin() + 1, whole_.parts.end(),
                     [&](const Formula& each) { return each.parts[0].name == call.name; });
    const auto scope_of = [&](const Formula& equation) {
      Scope scope;
      for (std::size_t at = 0; at < call.parts.size(); ++at) {
        scope[equation.parts[0].parts[at].name] = call.parts[at];
      }
      return scope;
    };
    Formula value = expand(first->parts[1], scope_of(*first), level + 1);
    if (first->parts[0].parts.back().form == Form::letter) {
      return value;
    }
    const Formula& second = *std::next(first);
    const std::string index = enter("nmk");
    const std::string before = enter("ijk");
    Scope scope = scope_of(second);
    scope[second.parts[0].parts.back().parts[0].name] = letter_named(index);
    scope[call.name + '('] = letter_named(before);
    Formula next{Form::carried, {{}, expand(second.parts[1], scope, level + 2)}, {}, before};
    taken_.erase(index);
    taken_.erase(before);
    return {Form::recursion, {call.parts.back(), std::move(next), std::move(value)}, {}, index};
  }

  const Formula& whole_;
  bool words_;
  std::set<std::string> taken_ = free_letters(whole_);
  std::size_t parts_ = 0;
};

// A second pass names each index by its place, wherever the first has moved it.
Formula renamed(const Formula& formula) {
  return Inliner(inlined(formula), false).run();
}

void replace_letter(Formula& formula, const std::string& name, const Formula& value) {
  if (formula.form == Form::letter && formula.name == name) {
    formula = value;
    return;
  }
  for (Formula& part : formula.parts) {
    replace_letter(part, name, value);
  }
}

// No index hides another. The inner recursions go first, so each uses only those before it.
void lift(Formula& formula, std::vector<Formula>& equations) {
  for (Formula& part : formula.parts) {
    lift(part, equations);
  }
  if (formula.form != Form::recursion) {
    return;
  }
  const Formula count = std::exchange(formula.parts[0], {});
  const std::size_t number = equations.size() / 2;
  Formula call{Form::call,
               {},
               {},
               number < 3 ? std::string(1, "fgh"[number]) : fmt::format("f{}", number + 1)};
  for (const std::string& name : free_letters(formula)) {
    if (is_letter(name)) {
      call.parts.push_back(letter_named(name));
    }
  }
  const auto at = [&](Formula last) {
    Formula made = call;
    made.parts.push_back(std::move(last));
    return made;
  };
  const Formula index = letter_named(formula.name);
  Formula next = formula.parts[1].parts[1];
  replace_letter(next, formula.parts[1].name, at(index));
  for (Formula equation :
       {Formula{Form::equation, {at({}), formula.parts[2]}},
        Formula{Form::equation, {at({Form::plus, {index, {Form::number, {}, 1}}}), next}}}) {
    equations.push_back(std::move(equation));
  }
  formula = at(count);
}

}  // namespace

Formula inlined(const Formula& formula) {
  return formula.form == Form::where ? Inliner(formula, false).run() : formula;
}

Formula plain(const Formula& formula) {
  return has_form(formula, Form::exists, Form::call) ? Inliner(formula, true).run() : formula;
}

Formula with_definitions(const Formula& formula) {
  if (!has_form(formula, Form::recursion, Form::recursion)) {
    return formula;
  }
  Formula body = renamed(formula);
  Formula all{Form::where};
  lift(body, all.parts);
  all.parts.insert(all.parts.begin(), std::move(body));
  return all;
}

bool same_when_inlined(const Formula& one, const Formula& other) {
  return renamed(one) == renamed(other);
}

}  // namespace urm
