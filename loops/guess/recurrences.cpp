// The forms that need no guessing. A counter that starts at y and gains x on every path is y + x *
// k after k rounds. Each form that is found may solve a counter that depends on it.
#include "algebra/recurrence.hpp"
#include "loops/guess/guess.hpp"

namespace loops {
namespace {

// One with a fraction in it is left to the fitting, which sees from the visits what sign it has.
std::optional<Polynomial> whole_form(const Body& body, Term variable, const Polynomial& next) {
  std::vector<Term> atoms{variable, body.rounds};
  for (const Term atom : next.atoms()) {
    if (add_new(atoms, atom) && atom->variables > body.outside) {
      return std::nullopt;
    }
  }
  const auto numbered = [&](Term atom) {
    return unknown(static_cast<std::size_t>(std::ranges::find(atoms, atom) - atoms.begin()));
  };
  const std::optional<Fraction> form =
      closed_form(evaluated<NumberedPolynomial>(next, numbered), 0, 1);
  if (!form || form->bottom != 1) {
    return std::nullopt;
  }
  return evaluated<Polynomial>(
      form->top, [&](Unknown each) -> auto& { return meaning(atoms[each]); });
}

}  // namespace

bool solve_recurrences(const Body& body, Guess& guess) {
  Terms& terms = *body.rounds->terms;

  bool late = false;
  for (std::size_t solved = SIZE_MAX;
       std::exchange(solved, guess.forms.size()) != guess.forms.size();) {
    late = false;
    for (std::size_t index = 0; index < body.counters.size() && !body.paths.empty(); ++index) {
      const auto& [variable, first] = body.counters[index];
      if (guess.has_form(variable)) {
        continue;
      }
      const Polynomial next = put(terms, body.paths[0].next[index], guess.forms);
      if (std::any_of(body.paths.begin() + 1, body.paths.end(), [&](const Branch& path) {
            return put(terms, path.next[index], guess.forms) != next;
          })) {
        continue;
      }
      const std::optional<Polynomial> form = whole_form(body, variable, next);
      if (form && next.has(variable)) {
        guess.forms.emplace_back(variable, *form - meaning(variable) + first);
      } else if (form && put(terms, *form, {{body.rounds, 0}}) == first) {
        guess.forms.emplace_back(variable, *form);
      } else {
        late = late || form;
      }
    }
  }
  return late;
}

}  // namespace loops
