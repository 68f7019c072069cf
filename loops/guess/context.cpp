#include "loops/guess/context.hpp"

#include <algorithm>

#include "algebra/arithmetic/instances.hpp"

namespace loops {
namespace {

constexpr std::size_t kEnoughValuations = 40;
constexpr std::size_t kFewestValuations = 4;        // That suggest anything.
constexpr std::uint64_t kWorkOnQuestion = 100'000;  // To go further, before it is split on.
constexpr int kMostTries = 600;

void fill_in(Valuation& valuation, const Values& definitions) {
  for (const auto& [variable, value] : definitions) {
    valuation[variable->slot()] = std::max(value_in(valuation, value).value_or(kUnknown), kUnknown);
  }
}

bool has_binder(Term term) {
  return term->binds(1) || std::any_of(term->parts.begin(), term->parts.end(), has_binder);
}

// Whether it has a power of the round before, as in 2 ^ (k - 1).
bool looks_back(Term term) {
  return (term->form == Form::power && term->parts[1]->form == Form::minus) ||
         std::ranges::any_of(term->parts, looks_back);
}

}  // namespace

Term definition(Term variable, const Polynomial& value) {
  Terms& terms = *variable->terms;
  return equal(
      value.is_natural() ? variable : make(Form::plus, variable, term_of(terms, value.negative())),
      term_of(terms, value.positive()));
}

void Context::widen(std::size_t count, std::vector<Valuation> valuations) {
  variables_ = count;
  valuations_.clear();
  for (Valuation& valuation : valuations) {
    terms_->budget.charge(1 + count / 16);
    valuation.resize(count, kUnknown);
    valuations_.push_back(std::make_shared<Valuation>(std::move(valuation)));
  }
}

void Context::widen(std::size_t count) {
  std::vector<Valuation> valuations;
  for (const auto& valuation : valuations_) {
    valuations.push_back(*valuation);
  }
  widen(count, std::move(valuations));
}

void Context::suppose(Term guard) {
  add_new(guards_, guard);
  learn(guard);
}

void Context::learn(Term fact) {
  if (add_new(facts_, fact)) {
    std::erase_if(valuations_, [&](const auto& valuation) { return !holds_in(*valuation, fact); });
  }
}

void Context::define(const Values& values) {
  if (values.empty()) {
    return;
  }
  Values all = *definitions_;
  terms_->budget.charge(4 * all.size());
  all.insert(all.end(), values.begin(), values.end());
  definitions_ = std::make_shared<Values>(std::move(all));
  for (auto& shared : valuations_) {
    Valuation valuation = *shared;
    fill_in(valuation, values);
    shared = std::make_shared<Valuation>(std::move(valuation));
  }
  std::erase_if(valuations_, [&](const auto& valuation) {
    return std::any_of(values.begin(), values.end(), [&](const auto& each) {
      return (*valuation)[each.first->slot()] == kUnknown;
    });
  });
}

// An equation that fails is solved for one of its variables, if it can be.
bool Context::mend(Valuation& valuation) const {
  for (const Term fact : facts_) {
    if (fact->form != Form::equal || holds_in(valuation, fact)) {
      continue;
    }
    const Polynomial gap = comparison(fact).value().gap;
    for (const Term atom : gap.atoms()) {
      const Word slope =
          atom->form == kVariable ? value_in(valuation, gap.slope(atom)).value_or(0) : 0;
      const std::optional<Word> error = value_in(valuation, gap);
      if (slope != 0 && error && *error % slope == 0 && *error / slope <= valuation[atom->slot()] &&
          std::abs(*error / slope) < Word{1} << 40) {
        valuation[atom->slot()] -= *error / slope;
        break;
      }
    }
  }
  return std::all_of(facts_.begin(), facts_.end(),
                     [&](Term fact) { return holds_in(valuation, fact); });
}

void Context::replenish() {
  add_valuations(valuations_, kEnoughValuations, false);
}

Context::Valuations Context::large_valuations() const {
  Valuations valuations;
  add_valuations(valuations, kEnoughValuations / 2, true);
  return valuations;
}

void Context::add_valuations(Valuations& valuations, std::size_t count, bool large) const {
  Dice dice;
  for (int tries = 0; valuations.size() < count && tries < kMostTries / (large ? 10 : 1); ++tries) {
    Valuation valuation(variables_);
    terms_->budget.charge(1 + variables_ / 4);
    std::generate(valuation.begin(), valuation.end(), [&] {
      if (!large || dice.roll(2) == 0) {
        return dice.small();
      }
      // Some have many small factors, for a loop that divides for as long as that is exact.
      const Word base = 2 + dice.roll(5) / 4;
      return tries % 3 == 2 ? operate(Form::power, base, dice.roll(14)) * (1 + dice.roll(30))
                            : dice.roll(Word{1} << (6 + dice.roll(18)));
    });
    if (mend(valuation)) {
      fill_in(valuation, *definitions_);
      valuations.push_back(std::make_shared<Valuation>(std::move(valuation)));
    }
  }
}

Polynomial Context::value(Term content) const {
  const bool successors = content->form == Form::number && !content->parts.empty();
  for (const auto& [variable, defined] : *definitions_) {
    if (variable == (successors ? content->parts[0] : content)) {
      return successors ? defined + content->number : defined;
    }
  }
  return meaning(content);
}

bool Context::plausible(Term test) const {
  return std::none_of(valuations_.begin(), valuations_.end(),
                      [&](const auto& valuation) { return fails_in(*valuation, test); });
}

// Those that share a variable with the mask, or with one that does. Equations come first, which
// saves solving them in the others afterwards.
std::vector<Term> Context::facts_about(std::uint64_t mask) const {
  for (const auto& [variable, defined] : *definitions_) {
    for (const Term atom : (variable->mask & mask) == 0 ? std::vector<Term>() : defined.atoms()) {
      mask |= atom->mask;
    }
  }
  for (std::uint64_t before = 0; std::exchange(before, mask) != mask;) {
    for (const Term fact : facts_) {
      mask |= (fact->mask & mask) == 0 ? 0 : fact->mask;
    }
  }
  std::vector<Term> found;
  std::copy_if(facts_.begin(), facts_.end(), std::back_inserter(found),
               [&](Term fact) { return fact->mask == 0 || (fact->mask & mask) != 0; });
  std::stable_partition(found.begin(), found.end(),
                        [](Term fact) { return fact->form == Form::equal; });
  return found;
}

Proof Context::prove_from(std::vector<Term> hypotheses, Term goal, bool further) const {
  std::vector<Term> all;
  for (const auto& [variable, defined] : *definitions_) {
    const auto has_it = [&, name = variable](Term each) { return mentions(each, name); };
    if (has_it(goal) || std::any_of(hypotheses.begin(), hypotheses.end(), has_it)) {
      all.push_back(definition(variable, defined));
    }
  }
  all.insert(all.end(), hypotheses.begin(), hypotheses.end());
  const bool idle =
      further && !has_further_instances(goal) && std::ranges::none_of(all, has_further_instances);
  return idle ? nullptr : prover_->prove(all, goal, further);
}

Proof Context::prove(Term goal, const std::vector<Term>& also) const {
  if (also.empty() && !plausible(goal)) {
    return nullptr;
  }
  std::uint64_t mask = goal->mask;
  for (const Term each : also) {
    mask |= each->mask;
  }
  std::vector<Term> hypotheses = facts_about(mask);
  hypotheses.insert(hypotheses.end(), also.begin(), also.end());
  // The laws of a sum or a least that the goal has no word of are more often in the way than of
  // use.
  std::vector<Term> fewer = hypotheses;
  if (std::erase_if(fewer, has_binder) > 0 && !has_binder(goal)) {
    if (Proof proof = prove_from(std::move(fewer), goal)) {
      return proof;
    }
  }
  return prove_from(std::move(hypotheses), goal);
}

Proof Context::prove_further(Term goal, const std::vector<Term>& also) const {
  if (Proof proof = prove(goal, also); proof || !plausible(goal)) {
    return proof;
  }
  std::vector<Term> hypotheses = facts_about(goal->mask);
  hypotheses.insert(hypotheses.end(), also.begin(), also.end());
  std::vector<Term> fewer = hypotheses;
  const Proof proof =
      std::erase_if(fewer, looks_back) > 0 ? prove_from(std::move(fewer), goal, true) : nullptr;
  return proof ? proof : prove_from(std::move(hypotheses), goal, true);
}

Proof Context::prove_hard(Term goal) const {
  Proof proof = prove(goal);
  if (proof || !plausible(goal)) {
    return proof;
  }
  proof = prove_by_naming(goal);
  proof = proof ? proof : prove_further(goal);
  return proof ? proof : prove_by_induction(goal);
}

// An atom of the goal that has some variable's value in every valuation is first proved to.
Proof Context::prove_by_naming(Term goal) const {
  std::vector<Term> atoms;
  for_each_part(goal, [&](Term part) {
    const bool rounds =
        part->form == Form::quotient || part->form == Form::sqrt || part->form == Form::least;
    if (rounds && part->loose == 0 && valuations_.size() >= kFewestValuations) {
      add_new(atoms, part);
    }
  });
  for (const Term atom : atoms) {
    for (std::size_t slot = variables_; slot-- > atom->variables;) {
      const Term variable = terms_->variable(slot);
      const Term same = equal(variable, atom);
      const Proof lemma =
          value(variable) == meaning(variable) && same != goal &&
                  std::ranges::all_of(valuations_,
                                      [&](const auto& each) { return holds_in(*each, same); })
              ? prove_further(same)
              : nullptr;
      if (const Proof rest = lemma ? prove_further(goal, {same}) : nullptr) {
        return having(lemma, rest);
      }
    }
  }
  return nullptr;
}

Proof Context::prove_by_induction(Term goal) const {
  const Term resolved = rewrite(goal, [&](Term part, std::size_t) {
    return part->form == kVariable ? term_of(*terms_, value(part)) : nullptr;
  });
  for (std::size_t slot = variables_; slot-- > 0;) {
    const Term variable = terms_->variable(slot);
    bool recurs = false;
    for_each_part(resolved, [&](Term part) {
      const bool counted = part->form == Form::power || part->form == Form::factorial ||
                           part->form == Form::fib || part->form == Form::sum ||
                           part->form == Form::product || part->form == Form::recursion;
      recurs =
          recurs || (counted && mentions(part->parts[part->form == Form::power ? 1 : 0], variable));
    });
    if (!recurs) {
      continue;
    }
    // What is known of the variable may be needed, or may not hold of smaller numbers.
    std::vector<Term> others;
    Term guarded = resolved;
    for (const Term fact : facts_about(resolved->mask)) {
      if (mentions(fact, variable)) {
        guarded = either(negation(fact), guarded);
      } else {
        others.push_back(fact);
      }
    }
    for (const Term claim : {resolved, guarded}) {
      const Proof lemma = prover_->induct(others, abstract(claim, variable), variable,
                                          terms_->variable(variables_));
      if (const Proof rest = lemma ? prove(goal, {claim}) : nullptr) {
        return having(lemma, rest);
      }
    }
  }
  return nullptr;
}

Proof Context::refute(Term suspect, bool further) const {
  return valuations_.empty()
             ? prover_->prove(facts_about(suspect == nullptr ? UINT64_MAX : suspect->mask),
                              terms_->falsity(), further)
             : nullptr;
}

std::optional<bool> Context::decide(Term test) const {
  if (const std::optional<bool> plain = evident(test)) {
    return plain;
  }
  std::optional<bool> way = prove(test)             ? true
                            : prove(opposite(test)) ? std::optional(false)
                                                    : std::nullopt;
  terms_->budget.attempt(kWorkOnQuestion, [&] {
    way = way                             ? way
          : prove_further(test)           ? true
          : prove_further(opposite(test)) ? std::optional(false)
                                          : std::nullopt;
  });
  return way;
}

}  // namespace loops
