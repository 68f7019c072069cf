// The part of the search for the outcome `mu`, which is Kleene's minimisation.
//
// For `mu(i, i * i = x)` there are two walks. In the first, some k has k * k = x, and the program
// must give the least such number up to k. In the second no number passes, and each halt is absurd,
// since its result would pass.
#include "algebra/formulas.hpp"
#include "loops/finding/search.hpp"
#include "loops/finding/synthesis.hpp"

namespace loops {
namespace {

// How far a `mu` is worked out in a valuation.
constexpr Word kFurthestWitness = 200;

Word witness(const Valuation& valuation, Term test) {
  const Term least = make(Form::least, test->terms->number(kFurthestWitness), test);
  const Word found = value_in(valuation, least).value_or(kUnknown);
  return found == kFurthestWitness ? kUnknown : found;
}

// A leaf whose result counts the rounds of its loop, as a `mu` of the fewest of its last guards.
std::optional<Case> case_with_mu(const State& state, const Polynomial& result, std::size_t letters,
                                 const std::vector<Example>& examples) {
  const Term index = state.context.terms().variable(variables_of(result) - 1);
  const Polynomial& rounds = meaning(index);
  const Polynomial first = result - rounds;
  if (variables_of(first) > letters || !first.is_natural()) {
    return std::nullopt;
  }
  Case made{{}, nullptr};
  std::vector<Term> tests;
  for (const Term guard : state.context.guards()) {
    if (guard->variables <= letters) {
      made.guards.push_back(guard);
    } else if (substitute(guard, {{index, index->terms->number(0)}})->variables <= letters) {
      tests.push_back(tidy(put(guard, {{index, rounds - first}})));
    }
  }
  const auto fits = [&](Term test) {
    made.value = make(Form::mu, index->terms->number(0), abstract(test, index));
    return std::ranges::all_of(examples, [&](const Example& each) {
      const Word found = witness(each.valuation, made.value->parts[1]);
      return found == kUnknown || found == each.result ||
             !std::ranges::all_of(made.guards,
                                  [&](Term guard) { return holds_in(each.valuation, guard); });
    });
  };
  const Term late = make(Form::at_least, index, term_of(*index->terms, first));
  for (Term test = nullptr; !tests.empty(); tests.pop_back()) {
    test = test == nullptr ? tests.back() : make(Form::conjunction, tests.back(), test);
    if (fits(test) || fits(make(Form::conjunction, late, test))) {
      return made;
    }
  }
  return std::nullopt;
}

}  // namespace

bool Search::prove_mu(State state, Term test, bool thorough) {
  const Term passing = terms_.variable(state.context.variables());
  const Argument& node = *state.hole = {
      .kind = Argument::Kind::search, .next = {walker_->open(), walker_->open()}, .test = passing};
  State some = state;
  some.hole = node.next[0];
  std::vector<Valuation> valuations;
  for (const auto& valuation : state.context.valuations()) {
    valuations.emplace_back(*valuation).push_back(witness(*valuation, test));
  }
  std::erase_if(valuations, [](const Valuation& each) { return each.back() == kUnknown; });
  some.context.widen(passing->variables, std::move(valuations));
  some.context.learn(apply(test, passing));
  const Term least = make(Form::least, passing, test);
  if (!prove_by_branches(std::move(some), least, {least, thorough})) {
    return false;
  }
  state.hole = node.next[1];
  Leaves leaves =
      walker_->run(std::move(state), {make(Form::least, terms_.number(0), test), thorough}, true);
  for (Leaf& leaf : leaves) {
    if (leaf.kind == Leaf::Kind::left) {
      const Term result =
          term_of(terms_, leaf.state.context.value(leaf.state.cells[chart_->result]));
      const Proof fails = infer(kNone, negation(apply(test, result)), {result});
      walker_->have(leaf.state, fails);
      leaf.state.context.learn(fails->claim);
    }
  }
  return close(leaves, terms_.make(Form::diverges, {}));
}

// A walk that need not show that its loops end tells on what test each of them is left.
bool Search::find_mu() {
  Leaves leaves;
  walk_with([&] { leaves = walker_->run(first_state(), {nullptr, true}, true); });
  const std::size_t letters = start_.letters.size();
  const std::vector<Example> runs = examples({}, false);
  std::vector<Case> cases = cases_of(leaves, *chart_, letters);
  const std::size_t exact = cases.size();
  for (const Leaf& leaf : leaves) {
    const Polynomial result = leaf.state.context.value(leaf.state.cells[chart_->result]);
    if (leaf.kind == Leaf::Kind::left && variables_of(result) > letters) {
      if (std::optional<Case> found = case_with_mu(leaf.state, result, letters, runs)) {
        cases.push_back(std::move(*found));
      }
    }
  }
  return cases.size() > exact && cases.size() == leaves.size() &&
         (proves_afresh(cases.back().value) ||
          (cases.size() > 1 && proves_afresh(join_cases(cases))));
}

}  // namespace loops
