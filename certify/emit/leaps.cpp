#include "certify/emit/leaps.hpp"

#include <fmt/format.h>

namespace certify {

using llfp::Tag;

Leaps::Leaps(const urm::Flow& flow, Derivation& derivation, Rules& rules, Windows& windows)
    : flow_(flow),
      derivation_(derivation),
      rules_(rules),
      windows_(windows),
      plus_(rules.keep("plus")),
      minus_(rules.keep("minus")),
      times_(rules.keep("times")),
      upto_(rules.keep("upto")),
      at_(rules.keep("at")),
      same_(rules.keep("sSame")),
      loop_(rules.keep("sLoop")),
      endless_loop_(rules.keep("dLoop")) {}

// The round number of an enclosing loop, as seen from under `binders` variables.
Term Leaps::index(Terms& terms, std::size_t level, std::size_t binders) {
  const Term variable = terms.variable(binders - 1 - level);
  const std::optional<algebra::Fraction>& last = enclosing_[level]->last;
  return last ? terms.apply(at_, {content(terms, *last, binders).term(terms), variable}) : variable;
}

// `round` is the number of the loop inside the enclosing ones. Whatever is negative is taken away
// last, with one minus, which the oracles can see through because the whole is never below 0.
Content Leaps::content(Terms& terms, const algebra::Fraction& form, std::size_t binders,
                       Term round) {
  std::array<Term, 2> sums{};  // What is added, and what is taken away.
  const auto add = [&](const urm::Value& factor, Term unknown) {
    const Term multiple = mpz_cmpabs_ui(factor.get_mpz_t(), 1) == 0
                              ? unknown
                              : terms.apply(times_, {terms.numeral(abs(factor)), unknown});
    Term& sum = sums[factor < 0 ? 1 : 0];
    sum = sum == nullptr ? multiple : terms.apply(plus_, {sum, multiple});
  };
  const auto& summands = form.top.summands();
  for (auto each = summands.rbegin(); each != summands.rend(); ++each) {
    for (const algebra::Unknown level : each->monomial.atoms()) {
      add(each->coefficient, level == enclosing_.size() ? round : index(terms, level, binders));
    }
  }
  const urm::Value constant = form.top.constant();
  if (sums[1] == nullptr && constant < llfp::kWordLimit) {
    return {sums[0], constant.get_ui()};
  }
  const Term added =
      constant == 0 && sums[0] != nullptr ? sums[0] : terms.numeral(constant, sums[0]);
  return {sums[1] == nullptr ? added : terms.apply(minus_, {added, sums[1]})};
}

Contents Leaps::contents_in_round(Terms& terms, const loops::Nest& leap, Term round,
                                  std::size_t binders) {
  Contents contents;
  contents.reserve(leap.cells.size());
  for (const algebra::Fraction& form : leap.cells) {
    contents.push_back(content(terms, form, binders, round));
  }
  return contents;
}

Steps Leaps::bridge(Terms& terms, const Steps& steps, Term from, Term to) const {
  llfp::Meter meter(derivation_.signature().limits());
  llfp::Reducer reducer(terms, meter);
  Steps bridged{{steps.from.instruction, from}, {steps.to.instruction, to}, steps.proof};
  if (!reducer.identical(steps.from.store, from) || !reducer.identical(steps.to.store, to)) {
    const Term locked = terms.apply(same_, {rules_.program, terms.numeral(steps.from.instruction),
                                            terms.numeral(steps.to.instruction), steps.from.store,
                                            steps.to.store, from, to, steps.proof});
    bridged.proof = terms.make(Tag::unlock_all, {locked});
  }
  return bridged;
}

Leaps::RoundProof Leaps::prove_round(Terms& terms, const loops::Nest& leap) {
  const std::size_t level = enclosing_.size();
  const std::size_t binders = level + 1;
  const std::string name = level == 0 ? "k" : fmt::format("k{}", level);
  const Term stores =
      terms.binder(Tag::lambda, name, rules_.nat,
                   rules_.store(terms, contents_in_round(terms, leap, terms.variable(0), binders)));
  const Term range =
      leap.last ? terms.apply(upto_, {content(terms, *leap.last, level).term(terms)}) : rules_.nat;

  enclosing_.push_back(&leap);
  const Term round = index(terms, level, binders);
  enclosing_.pop_back();
  Contents contents = contents_in_round(terms, leap, round, binders);
  const Term start = rules_.store(terms, contents);
  const Term next =
      rules_.store(terms, contents_in_round(terms, leap, terms.numeral(1, round), binders));
  enclosing_.push_back(&leap);
  std::vector<Steps> pieces;
  for (const loops::Nest::Part& part : leap.round) {
    const Term store = pieces.empty() ? start : pieces.back().to.store;
    if (!part.inner) {
      pieces.push_back(windows_.use(terms, windows_.single(part.block, part.way), store, contents));
      continue;
    }
    contents.clear();
    for (const algebra::Fraction& form : part.inner->end) {
      contents.push_back(content(terms, form, binders));
    }
    pieces.push_back(prove(terms, *part.inner, store, rules_.store(terms, contents)));
  }
  enclosing_.pop_back();
  const Steps whole = bridge(terms, rules_.join(terms, pieces), start, next);
  return {stores, terms.binder(Tag::lambda, name, range, whole.proof)};
}

Steps Leaps::prove(Terms& terms, const loops::Nest& leap, Term store, Term end) {
  const std::size_t binders = enclosing_.size();
  const std::uint64_t head = flow_.blocks()[leap.round[0].block].entry;
  const Term last = content(terms, leap.last.value(), binders).term(terms);
  const RoundProof round = prove_round(terms, leap);
  const auto in_round = [&](Term number) {
    return State{head, rules_.store(terms, contents_in_round(terms, leap, number, binders))};
  };
  const Steps looped{
      in_round(terms.numeral(0)), in_round(terms.numeral(1, last)),
      terms.apply(loop_, {rules_.program, terms.numeral(head), last, round.stores, round.proof})};
  return bridge(terms, looped, store, end);
}

std::pair<Term, Term> Leaps::prove_endless(Terms& terms, const loops::Nest& leap) {
  const RoundProof round = prove_round(terms, leap);
  const Term head = terms.numeral(flow_.blocks()[leap.round[0].block].entry);
  return {rules_.store(terms, contents_in_round(terms, leap, terms.numeral(0), 0)),
          terms.apply(endless_loop_, {rules_.program, head, round.stores, round.proof})};
}

}  // namespace certify
