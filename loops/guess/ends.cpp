// In a loop whose counters have forms, a guard is a test of the number of rounds. Where its gap
// moves by a fixed amount, the round in which it fails is a quotient, or there is none.
//
// The guard x - 2k != 0 raises the question whether x mod 2 = 0. If so the loop ends at x / 2, and
// if not this guard never fails.
#include "loops/guess/guess.hpp"

namespace loops {
namespace {

class Ends {
 public:
  Ends(const Evidence& evidence, Guess& guess)
      : terms_(evidence.context.terms()), context_(evidence.context), guess_(guess) {}

  Ending ending;

  // The gap is `first + slope * rounds`.
  void add(Comparison::Kind kind, const Polynomial& first, const Polynomial& slope) {
    if (kind == Comparison::Kind::zero) {
      require(is_zero(terms_, first));
      require(is_zero(terms_, slope));
      return;
    }
    const bool rises = holds(not_negative(terms_, slope));
    if (kind == Comparison::Kind::not_zero) {
      add_unequal(rises ? -first : first, rises ? slope : -slope);
    } else if (rises) {
      require(not_negative(terms_, first));
    } else if (require(not_negative(terms_, first - slope))) {
      const auto [whole, rest] = split_off(first - slope, -slope);
      end_at(whole + applied(terms_, Form::quotient, {rest, -slope}));
    }
  }

 private:
  // False if it is not settled. Then it is the question, and the rest counts for nothing.
  bool holds(Term test) {
    if (ending.question != nullptr || ending.at_once) {
      return false;
    }
    const std::optional<bool> way = context_.decide(test);
    ending.question = way ? nullptr : test;
    return way.value_or(false);
  }

  bool require(Term test) {
    const bool met = holds(test);
    ending.at_once = ending.at_once || (!met && ending.question == nullptr);
    return met;
  }

  void end_at(const Polynomial& rounds) { add_new(guess_.ends, rounds); }

  // `number` is whole * divisor + rest, and the rest is natural if that can be had.
  static std::pair<Polynomial, Polynomial> split_off(const Polynomial& number,
                                                     const Polynomial& divisor) {
    if (divisor.is_constant() && divisor.constant() > 0) {
      const Polynomial whole = number.floored(divisor.constant());
      return {whole, number - whole * divisor};
    }
    if (const std::optional<Polynomial> whole = number.over(divisor)) {
      return {*whole, 0};
    }
    for (const long whole : {2, 1, 0, -1, -2}) {
      if (const Polynomial rest = number - divisor * whole; rest.is_natural()) {
        return {whole, rest};
      }
    }
    return {0, number};
  }

  // The gap falls from `first` by `step`, and must not meet 0.
  void add_unequal(const Polynomial& first, const Polynomial& step) {
    if (!holds(not_negative(terms_, step - 1))) {
      require(negation(is_zero(terms_, first)));
      return;
    }
    if (!holds(not_negative(terms_, first))) {
      return;
    }
    auto [whole, rest] = split_off(first, step);
    // x + 2 is a multiple of 3 where x mod 3 is 1, so all guards on x can share one quotient.
    Polynomial remainder = 0;
    if (step.is_constant() && rest.constant() > 0) {
      remainder = step - rest.constant();
      rest -= rest.constant();
      whole += 1;
    }
    if (rest.is_zero()
            ? remainder.is_zero()
            : holds(is_zero(terms_, applied(terms_, Form::remainder, {rest, step}) - remainder))) {
      end_at(rest.is_zero() ? whole : whole + applied(terms_, Form::quotient, {rest, step}));
    }
  }

  Terms& terms_;
  const Context& context_;
  Guess& guess_;
};

bool has_least(Term formula) {
  bool found = false;
  if (formula != nullptr) {
    for_each_part(formula, [&](Term part) { found = found || part->form == Form::least; });
  }
  return found;
}

// A number at hand by which `test` has held, in every valuation.
Term bound_for(Term test, const Evidence& evidence) {
  std::vector<Polynomial> values = evidence.body.fixed;
  for (const Counter& counter : evidence.body.counters) {
    values.push_back(counter.first);
  }
  for (const long more : {0, 1, 2}) {
    for (const Polynomial& value : values) {
      const Term bound = term_of(*test->terms, value + more);
      if (evidence.context.plausible(apply(test, make(Form::least, bound, test)))) {
        return bound;
      }
    }
  }
  return nullptr;
}

}  // namespace

Ending find_ends(const Evidence& evidence, Guess& guess) {
  const Body& body = evidence.body;
  Ends ends(evidence, guess);
  Term irregular = nullptr;
  for (const Term common : body.common_guards()) {
    const Term guard = put(common, guess.forms);
    const std::optional<Comparison> compared = comparison(guard);
    const Polynomial slope = compared ? compared->gap.slope(body.rounds) : 0;
    const Polynomial first = compared ? compared->gap - slope * meaning(body.rounds) : 0;
    if (compared && body.is_fixed(slope) && body.is_fixed(first)) {
      ends.add(compared->kind, first, slope);
    } else if (guard->variables <= body.rounds->variables) {
      irregular = irregular == nullptr ? opposite(guard) : either(irregular, opposite(guard));
    } else {
      ends.ending.exact = false;
    }
  }
  // Any other guard fails first at a `least`. A stated one is better found among the bounds.
  if (irregular != nullptr) {
    const Term test = abstract(irregular, body.rounds);
    const Term bound = !guess.ends.empty()  ? term_of(*test->terms, guess.ends[0])
                       : evidence.own_least ? bound_for(test, evidence)
                                            : nullptr;
    if (bound == nullptr || has_least(evidence.formula)) {
      ends.ending.exact = false;
    } else {
      guess.ends.push_back(meaning(make(Form::least, bound, test)));
    }
  }
  ends.ending.linear = ends.ending.exact && irregular == nullptr;
  return ends.ending;
}

}  // namespace loops
