#include "algebra/proof.hpp"

#include <algorithm>
#include <map>

#include "urm/assertion.hpp"

namespace algebra {
namespace {

std::vector<Term> conjuncts(Term test) {
  const std::vector<Term>& parts = test->parts;
  return test->form == Form::equal
             ? std::vector{at_most(parts[0], parts[1]), at_most(parts[1], parts[0])}
             : parts;
}

// An equation has rules of its own, which state its sides once.
Proof side_of(const Proof& conjunction, std::size_t side) {
  const Term claim = conjunction->claim;
  constexpr std::array<std::string_view, 4> kRules{"andL", "andR", "eqL", "eqR"};
  return infer(kRules.at(side + (claim->form == Form::equal ? 2 : 0)), conjuncts(claim)[side],
               claim->parts, {{conjunction}});
}

Proof instantiate(const Proof& proof, const Substitution& substitution,
                  std::map<Proof, Proof>& made) {
  Proof& copy = made[proof];
  if (!copy) {
    std::vector<Term> terms = proof->terms;
    for (Term& each : terms) {
      each = substitute(each, substitution);
    }
    std::vector<Premise> premises = proof->premises;
    for (Premise& each : premises) {
      each.proof = instantiate(each.proof, substitution, made);
      each.supposing =
          each.supposing == nullptr ? nullptr : substitute(each.supposing, substitution);
    }
    const Term claim = substitute(proof->claim, substitution);
    copy = proof->rule == kAssumed
               ? assumed(claim)
               : infer(proof->rule, claim, std::move(terms), std::move(premises));
  }
  return copy;
}

}  // namespace

Proof instantiate(const Proof& proof, const Substitution& substitution) {
  std::map<Proof, Proof> made;
  return substitution.empty() ? proof : instantiate(proof, substitution, made);
}

bool Inference::uses(Term hypothesis) const {
  return std::binary_search(hypotheses.begin(), hypotheses.end(), hypothesis, Older());
}

Proof infer(std::string_view rule, Term claim, std::vector<Term> terms,
            std::vector<Premise> premises) {
  std::vector<Term> hypotheses;
  std::size_t size = 1;
  for (const Premise& premise : premises) {
    size += std::min<std::size_t>(premise.proof->size, 1U << 20U);
    std::remove_copy(premise.proof->hypotheses.begin(), premise.proof->hypotheses.end(),
                     std::back_inserter(hypotheses), premise.supposing);
  }
  std::sort(hypotheses.begin(), hypotheses.end(), Older());
  hypotheses.erase(std::unique(hypotheses.begin(), hypotheses.end()), hypotheses.end());
  return std::make_shared<Inference>(
      Inference{rule, claim, std::move(terms), std::move(premises), std::move(hypotheses), size});
}

Proof assumed(Term hypothesis) {
  return std::make_shared<Inference>(Inference{kAssumed, hypothesis, {}, {}, {hypothesis}});
}

Proof left_of(const Proof& conjunction) {
  return side_of(conjunction, 0);
}

Proof right_of(const Proof& conjunction) {
  return side_of(conjunction, 1);
}

Proof both(Term claim, Proof left, Proof right) {
  return infer(claim->form == Form::equal ? "eqI" : "andI", claim, claim->parts,
               {{std::move(left)}, {std::move(right)}});
}

Proof beyond(const Proof& negated) {
  const std::vector<Term>& sides = unfold(unfold(negated->claim)->parts[0])->parts;
  return infer("leNot", at_most(after(sides[1]), sides[0]), sides, {{negated}});
}

Proof by_contradiction(Term claim, Proof falsity) {
  URM_ASSERT(falsity->claim->form == Form::at_most && falsity->claim->variables == 0);
  return infer("contra", claim, {claim}, {{std::move(falsity), negation(claim)}});
}

Proof by_cases(Term test, Proof yes, Proof no) {
  URM_ASSERT(yes->claim == no->claim);
  const Term claim = yes->claim;
  return infer("split", claim, {test, claim},
               {{std::move(yes), test}, {std::move(no), negation(test)}});
}

Proof having(Proof lemma, Proof rest) {
  const Term known = lemma->claim;
  const Term claim = rest->claim;
  return rest->uses(known)
             ? infer("have", claim, {known, claim}, {{std::move(lemma)}, {std::move(rest), known}})
             : rest;
}

}  // namespace algebra
