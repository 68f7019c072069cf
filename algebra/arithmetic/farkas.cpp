#include "algebra/arithmetic/farkas.hpp"

#include "urm/assertion.hpp"

namespace algebra {
namespace {

Polynomial gap_of(Term test) {
  test = unfold(test);
  return meaning(test->parts[1]) - meaning(test->parts[0]);
}

// What the oracle will be asked about an inference of kSum. It charges no work, so that a search
// goes the same way with assertions as without.
bool is_plain_sum(const std::vector<Term>& terms) {
  const auto value = [](const auto& self, Term term) -> Polynomial {
    const auto part = [&](std::size_t index) { return self(self, term->parts[index]); };
    return term->form == Form::number  ? (term->parts.empty() ? 0 : part(0)) + term->number
           : term->form == Form::plus  ? part(0) + part(1)
           : term->form == Form::times ? part(0) * part(1)
                                       : Polynomial(Monomial(term));
  };
  const auto at = [&](std::size_t index) { return value(value, terms[index]); };
  Polynomial rest = at(1) - at(0);
  for (std::size_t index = 2; index < terms.size(); index += 3) {
    rest -= at(index) * (at(index + 2) - at(index + 1));
  }
  return rest.is_natural();
}

}  // namespace

Row::Shared row_of(const Proof& fact) {
  const Term test = unfold(fact->claim);
  return std::make_shared<Row>(
      Row{gap_of(test), test->form == Form::equal, fact, {}, ++test->terms->rows});
}

Row::Shared derive(Terms& terms, Polynomial gap, bool equation, Row::Multiples from) {
  terms.budget.charge(4 + gap.size());
  return std::make_shared<Row>(
      Row{std::move(gap), equation, nullptr, std::move(from), ++terms.rows});
}

// Adds up what each fact contributes, from the newest row to the oldest.
Proof add_up(Term inequality, const Row::Multiples& multiples) {
  Terms& terms = *inequality->terms;
  std::map<std::size_t, Row::Multiple, std::greater<>> owed;
  const auto owe = [&](const Row::Multiples& more, const Polynomial& times) {
    for (const auto& [factor, row] : more) {
      terms.budget.charge(4 + 2 * factor.size() * times.size());
      owed.try_emplace(row->serial, Row::Multiple{0, row}).first->second.factor += factor * times;
    }
  };
  owe(multiples, 1);
  std::vector<Term> arguments = inequality->parts;
  std::vector<Premise> premises;
  const auto use = [&](const Polynomial& factor, const Proof& fact) {
    const Term test = unfold(fact->claim);
    arguments.insert(arguments.end(), {term_of(terms, factor), test->parts[0], test->parts[1]});
    premises.push_back({fact});
  };
  for (const auto& entry : owed) {
    const auto& [factor, row] = entry.second;
    if (!row->fact) {
      owe(row->from, factor);
      continue;
    }
    if (const Polynomial forwards = factor.positive(); !forwards.is_zero()) {
      use(forwards, row->equation ? left_of(row->fact) : row->fact);
    }
    if (!factor.is_natural()) {
      URM_ASSERT(row->equation);
      use(factor.negative(), right_of(row->fact));
    }
  }
  URM_ASSERT(is_plain_sum(arguments));
  return infer(kSum, inequality, std::move(arguments), std::move(premises));
}

void Combination::multiply(const mpz_class& factor) {
  if (factor != 1) {
    rest = rest * factor;
    scale *= factor;
    for (Row::Multiple& each : multiples) {
      each.factor = each.factor * factor;
    }
  }
}

void Combination::take(Polynomial factor, Row::Shared row) {
  terms_->budget.charge(4 + rest.size() + 2 * factor.size() * row->gap.size());
  rest -= factor * row->gap;
  multiples.push_back({std::move(factor), std::move(row)});
}

void Combination::eliminate(Term atom, const Row::Shared& equation) {
  while (rest.has(atom)) {
    const mpz_class step = equation->gap.slope(atom).constant();
    Polynomial slope = rest.slope(atom);
    if (step != 1) {
      const mpz_class common = gcd(gcd(slope.content(), slope.constant()), step) * sgn(step);
      multiply(step / common);
      slope = slope.floored(common);
    }
    take(std::move(slope), equation);
  }
}

bool Combination::cancel(const Row::Shared& row) {
  const mpz_class ours = rest.content();
  const mpz_class theirs = row->gap.content();
  if (ours != 0) {
    const mpz_class common = gcd(ours, theirs);
    multiply(theirs / common);
    take(mpz_class(ours / common), row);
  }
  return is_complete();
}

bool Combination::is_complete() const {
  return std::ranges::all_of(rest.summands(), [&](const Polynomial::Summand& each) {
    return each.coefficient > 0 || (each.monomial.degree() == 0 && each.coefficient > -scale);
  });
}

Proof Combination::prove(Term inequality) const {
  if (scale == 1) {
    return is_complete() ? add_up(inequality, multiples) : nullptr;
  }
  const Proof falsity = refute(beyond(assumed(negation(inequality))));
  return falsity ? by_contradiction(inequality, falsity) : nullptr;
}

Proof Combination::refute(const Proof& contrary) const {
  Row::Multiples all = multiples;
  all.push_back({scale, row_of(contrary)});
  return is_complete() ? add_up(terms_->falsity(), all) : nullptr;
}

void Elimination::solve(Term atom, const Proof& equation, bool oldest) {
  const Row::Shared row =
      solved_.emplace(oldest ? solved_.begin() : solved_.end(), atom, row_of(equation))->second;
  URM_ASSERT(row->equation && row->gap.has(atom) && row->gap.slope(atom).is_constant());
}

Combination Elimination::look_up(Combination combination) const {
  if (combination.is_complete()) {
    return combination;
  }
  for (auto [each, end] = bounds_.equal_range(combination.rest.primitive()); each != end; ++each) {
    if (Combination tried = combination; tried.cancel(each->second)) {
      return tried;
    }
  }
  throw TooHard();
}

Combination Elimination::complete(Combination combination) const {
  for (auto each = solved_.rbegin(); each != solved_.rend() && !combination.is_complete(); ++each) {
    combination.eliminate(each->first, each->second);
  }
  return look_up(std::move(combination));
}

Proof Elimination::prove(Term test) const {
  const Term left = test->parts[0];
  const Term right = test->parts[1];
  if (test->form == Form::at_most) {
    const Combination sum = complete({*terms_, gap_of(test)});
    const Proof known = sum.multiples.empty() ? nullptr : sum.multiples[0].row->fact;
    return known && known->claim == test ? known : sum.prove(test);
  }
  return left == right ? infer("refl", test, {left})
                       : both(test, prove(at_most(left, right)), prove(at_most(right, left)));
}

Proof Elimination::deny(Term test, Proof (*part)(const Proof&)) const {
  const Proof whole = infer("notNot", test, {test}, {{assumed(negation(negation(test)))}});
  const Proof contrary = part == nullptr ? whole : part(whole);
  return by_contradiction(negation(test),
                          complete({*terms_, -gap_of(contrary->claim) - 1}).refute(contrary));
}

}  // namespace algebra
