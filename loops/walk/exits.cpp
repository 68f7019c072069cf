// On leaving a loop, what is known is restated without the loop's variables, if it can be. The
// loops around it then see a plain function of their own.
//
// An addition leaves its loop with R1 = x + k and k = y. So k is resolved to y, and R1 is x + y.
#include "algebra/formulas.hpp"
#include "loops/guess/vocabulary.hpp"
#include "loops/walk/walker.hpp"

namespace loops {
namespace {

constexpr Word kFurthestOffset = 2;

// The value of `variable` among the candidates, give or take a little, with the proof of it.
std::optional<std::pair<Polynomial, Proof>> resolve(Term variable, const Context& context,
                                                    const std::vector<Polynomial>& candidates) {
  for (const Polynomial& candidate : candidates) {
    const Polynomial gap = meaning(variable) - candidate;
    const Word offset =
        context.valuations().empty() ? 0 : value_in(*context.valuations()[0], gap).value_or(0);
    for (const Word shift : offset == 0 ? std::vector<Word>{0} : std::vector<Word>{offset}) {
      if (std::abs(shift) > kFurthestOffset) {
        continue;
      }
      const Term same = is_zero(context.terms(), gap - shift);
      if (Proof proof =
              context.valuations().empty() ? context.prove(same) : context.prove_further(same)) {
        return std::pair(candidate + shift, std::move(proof));
      }
    }
  }
  return std::nullopt;
}

// What the facts say a variable is: a quotient, by an equation that has it once, or the least
// number that meets an inequality. An equation may first rid that of another variable.
std::vector<Polynomial> descriptions(Term variable, const std::vector<Term>& facts,
                                     const Values& known, const Body& body) {
  Terms& terms = *variable->terms;
  std::vector<Polynomial> equations;
  std::vector<Polynomial> gaps;
  for (const Term fact : facts) {
    const std::optional<Comparison> compared = comparison(put(fact, known));
    if (compared && compared->kind != Comparison::Kind::not_zero) {
      add_new(compared->kind == Comparison::Kind::zero ? equations : gaps, compared->gap);
    }
  }
  std::vector<Polynomial> found;
  for (const Polynomial& equation : equations) {
    for (const Term atom : equation.atoms()) {
      const Polynomial slope = equation.slope(atom);
      const long sign = slope.is_natural() ? 1 : -1;
      if (atom == variable && body.is_fixed(slope) &&
          body.is_fixed(equation - slope * meaning(atom))) {
        found.push_back(applied(terms, Form::quotient,
                                {(slope * meaning(atom) - equation) * sign, slope * sign}));
      }
      for (std::size_t index = 0, count = gaps.size();
           index < count && atom != variable && atom->variables > body.outside &&
           slope.is_constant();
           ++index) {
        add_new(gaps, (gaps[index] * slope - equation * gaps[index].slope(atom)) * sign);
      }
    }
  }
  for (const Polynomial& gap : gaps) {
    const Term test = abstract(not_negative(terms, gap), variable);
    for (const Polynomial& bound :
         test->loose > 0 && test->variables <= body.outside && gap.degree() > 1
             ? body.fixed
             : std::vector<Polynomial>()) {
      found.push_back(meaning(make(Form::least, term_of(terms, bound), test)));
    }
  }
  return found;
}

Term restated(Term fact, const Values& values) {
  const Term moved = put(fact, values);
  std::optional<Comparison> compared = comparison(moved);
  if (!compared) {
    return moved;
  }
  const Polynomial gap = with_remainders(compared->gap);
  Terms& terms = *fact->terms;
  return compared->kind == Comparison::Kind::not_negative ? not_negative(terms, gap)
         : compared->kind == Comparison::Kind::zero       ? is_zero(terms, gap)
                                                          : negation(is_zero(terms, gap));
}

// Guards that say the same, with none that follows from the others, and `<` for `<=` and `!=`.
std::vector<Term> fewest(std::vector<Term> guards, const Context& outside) {
  Terms& terms = outside.terms();
  const auto given_others = [&](std::size_t left_out) {
    Context context = outside;
    for (std::size_t index = 0; index < guards.size(); ++index) {
      if (index != left_out) {
        context.learn(guards[index]);
      }
    }
    return context;
  };
  for (std::size_t index = 0; index < guards.size(); ++index) {
    const std::optional<Comparison> compared = comparison(guards[index]);
    if (compared && compared->kind == Comparison::Kind::not_zero) {
      const Context context = given_others(index);
      for (const Polynomial& gap : {compared->gap, -compared->gap}) {
        if (!gap.is_natural() && context.prove(not_negative(terms, gap))) {
          guards[index] = not_negative(terms, gap - 1);
        }
      }
    }
  }
  for (std::size_t index = guards.size(); index-- > 0;) {
    if (given_others(index).prove(guards[index])) {
      guards.erase(guards.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
  return guards;
}

}  // namespace

void Walker::tidy_exit(Leaf& leaf, const State& entry, const Body& body, const Guess& guess,
                       bool alone) {
  State& state = leaf.state;
  Context inside = state.context;
  Values cells;
  for (urm::Cell cell = 0; cell < state.cells.size() && leaf.kind != Leaf::Kind::endless; ++cell) {
    const Term content = state.cells[cell];
    const Term base = content->parts.empty() ? content : content->parts[0];
    if (base->variables > body.outside && chart_.is_live(state.at, cell)) {
      add_new(cells, {base, inside.value(base)});
    }
  }
  const auto since = [](const std::vector<Term>& all, const std::vector<Term>& before) {
    return std::vector(all.begin() + static_cast<std::ptrdiff_t>(before.size()), all.end());
  };
  const std::vector<Term> facts = since(inside.facts(), entry.context.facts());
  const std::vector<Term> guards = since(inside.guards(), entry.context.guards());

  Values known;
  std::vector<Proof> lemmas;
  std::vector<Term> variables{body.rounds};
  for (const Counter& counter : body.counters) {
    if (!guess.has_form(counter.variable)) {
      variables.push_back(counter.variable);
    }
  }
  // One that is described may let an earlier one be, so those get a second turn.
  const bool describes = tactics_.thorough && tactics_.formula == nullptr;
  for (std::size_t turn = 0; turn < variables.size() * (describes ? 2 : 1); ++turn) {
    const Term variable = variables[turn % variables.size()];
    if (std::ranges::count(known, variable, &Values::value_type::first) > 0) {
      continue;
    }
    auto found =
        resolve(variable, inside, variable == body.rounds ? guess.ends : std::vector<Polynomial>());
    if (!found) {
      std::vector<Polynomial> candidates = result_atoms({body, entry.context, tactics_.formula});
      candidates.insert(candidates.begin(), 0);
      candidates.insert(candidates.end(), body.fixed.begin(), body.fixed.end());
      found = resolve(variable, inside, candidates);
    }
    if (!found && describes) {
      found = resolve(variable, inside, descriptions(variable, facts, known, body));
    }
    if (found) {
      known.emplace_back(variable, found->first);
      inside.learn(lemmas.emplace_back(found->second)->claim);
    }
  }

  bool clear = true;
  for (auto& [variable, value] : cells) {
    value = with_remainders(put(terms_, value, known));
    clear = clear && body.is_fixed(value);
  }
  std::vector<Term> new_guards;
  std::vector<Term> new_facts;
  for (const Term fact : facts) {
    const Term test = restated(fact, known);
    const bool guards_it = !alone && std::find(guards.begin(), guards.end(), fact) != guards.end();
    if (test->variables > body.outside) {
      clear = clear && !guards_it;
    } else if (evident(test) != true && (guards_it || !entry.context.prove(test))) {
      add_new(guards_it ? new_guards : new_facts, test);
    }
  }
  Context outside = entry.context;
  outside.widen(inside.variables());
  new_guards = clear ? fewest(std::move(new_guards), outside) : new_guards;
  std::vector<Term> goals = new_guards;
  goals.insert(goals.end(), new_facts.begin(), new_facts.end());
  for (const auto& [variable, value] : cells) {
    goals.push_back(definition(variable, value));
  }
  for (std::size_t index = 0; index < goals.size() && clear && probes_ == 0; ++index) {
    clear = lemmas.emplace_back(inside.prove(goals[index])) != nullptr;
  }
  if (!clear) {
    vague = entry.at;
    return;
  }
  std::for_each(lemmas.begin(), lemmas.end(), [&](const Proof& lemma) { have(state, lemma); });
  std::for_each(new_guards.begin(), new_guards.end(), [&](Term each) { outside.suppose(each); });
  std::for_each(new_facts.begin(), new_facts.end(), [&](Term each) { outside.learn(each); });
  outside.define(cells);
  state.context = std::move(outside);
}

}  // namespace loops
