// Proves a guess about a loop. It walks one round from the invariants, drops those that the round
// does not keep, and starts again until all that are left hold each other up (Houdini's method).
//
// Of the guesses R1 = x + k, R3 = k and R3 <= 1 about an addition, a round keeps the first two. The
// third is dropped, and a second walk shows that the others did not rest on it.
#include "loops/walk/walker.hpp"
#include "urm/assertion.hpp"

namespace loops {
namespace {

constexpr std::size_t kMostValuations = 64;
constexpr std::size_t kMostMeasures = 12;
constexpr std::uint64_t kWorkOnWayOut = 300'000;

void add_conjuncts(Term test, std::vector<Term>& conjuncts) {
  if (test->form == Form::conjunction) {
    add_conjuncts(test->parts[0], conjuncts);
    add_conjuncts(test->parts[1], conjuncts);
  } else {
    conjuncts.push_back(test);
  }
}

}  // namespace

class Walker::Attempt {
 public:
  Attempt(Walker& walker, const Loop& loop, const State& entry, const Body& body, Guess& guess,
          bool phase)
      : walker_(walker),
        terms_(walker.terms_),
        loop_(loop),
        entry_(entry),
        body_(body),
        guess_(guess),
        phase_(phase),
        induction_(walker.arguments_.inductions.emplace_back(
            Induction{terms_.variable(body.outside), {}})),
        head_(walker.at_head(loop, entry, {})) {
    for (const auto& [variable, form] : guess.forms) {
      candidates_.push_back({definition(variable, form), variable});
    }
    for (const Polynomial& end : guess.ends) {
      candidates_.push_back({not_negative(terms_, end - meaning(body.rounds))});
      measures_.push_back(end - meaning(body.rounds));
    }
    for (const Term invariant : guess.invariants) {
      candidates_.push_back({invariant});
    }
    for (const auto& [index, test] : walker.hints_at(head_)) {
      std::vector<Term> conjuncts;
      add_conjuncts(test, conjuncts);
      for (const Term each : conjuncts) {
        candidates_.push_back({each, nullptr, index});
      }
    }
    measures_.insert(measures_.end(), guess.measures.begin(), guess.measures.end());
  }

  Leaves run() {
    Arrival arrival;
    while (true) {
      state_invariants();
      if (std::optional<Arrival> first = arrive(entry_, terms_.number(0), true);
          first && go_round()) {
        arrival = std::move(*first);
        break;
      }
    }
    URM_ASSERT(std::ranges::all_of(candidates_, &Candidate::kept));
    const auto is_endless = [](const Leaf& leaf) { return leaf.kind == Leaf::Kind::endless; };
    const bool closed = std::all_of(leaves_.begin(), leaves_.end(), is_endless);
    if (closed) {
      for (const Leaf& leaf : leaves_) {
        *leaf.state.hole = *leaf.forever;
      }
      Argument* const forever = walker_.open();
      *forever = {.kind = Argument::Kind::enters, .arrival = std::move(arrival)};
      return {{Leaf::Kind::endless, entry_, forever}};
    }
    // Where the claim is that the program never halts, each way out has to show that for itself.
    if (!find_measure(arrival) && !(walker_.never_ && walker_.loops_ == 0)) {
      return {{Leaf::Kind::stuck, entry_}};
    }
    *entry_.hole = {.kind = Argument::Kind::enters, .arrival = std::move(arrival)};
    return std::move(leaves_);
  }

 private:
  struct Candidate {
    Term test;
    Term defines = nullptr;
    std::optional<std::size_t> hint{};
    bool kept = true;
  };

  // Runs of the loop, where there are any, and rounds that are made up, if the forms allow it.
  [[nodiscard]] std::vector<Valuation> valuations() const {
    std::vector<Valuation> found = sample(guess_.visits, kMostValuations);
    Dice dice;
    for (const auto& outer :
         found.size() < kMostValuations ? entry_.context.valuations() : Context::Valuations()) {
      Valuation valuation = *outer;
      while (valuation.size() < body_.variables) {
        valuation.push_back(dice.small());
      }
      std::optional<Word> last;
      for (const Polynomial& end : guess_.ends) {
        const Word rounds = std::max<Word>(value_in(valuation, end).value_or(0), 0);
        last = std::min(rounds, last.value_or(rounds));
      }
      if (last) {
        valuation[body_.rounds->slot()] =
            found.size() % 2 == 0 ? *last : dice.roll(std::min<Word>(*last, 30));
      }
      found.push_back(std::move(valuation));
    }
    return found;
  }

  void state_invariants() {
    // A hint was stated through the forms, so if one of those is dropped it gets another chance.
    const bool reformed = std::ranges::any_of(
        candidates_, [](const Candidate& each) { return !each.kept && each.defines != nullptr; });
    for (Candidate& each : candidates_) {
      each.kept = each.kept || (each.hint && reformed);
      if (each.hint && !each.kept) {
        walker_.rejected.insert(*each.hint);
      }
    }
    std::erase_if(candidates_, [](const Candidate& each) { return !each.kept; });
    std::erase_if(guess_.forms, [&](const auto& form) {
      return std::none_of(candidates_.begin(), candidates_.end(),
                          [&](const Candidate& each) { return each.defines == form.first; });
    });
    head_ = walker_.at_head(loop_, entry_, valuations());
    head_.context.define(guess_.forms);
    CutPoint cut_point{loop_.head, {body_.rounds}, head_.cells};
    for (const urm::Cell cell : loop_.written) {
      cut_point.variables.push_back(head_.cells[cell]);
    }
    for (const Candidate& each : candidates_) {
      const Term test = each.hint ? put(each.test, guess_.forms) : each.test;
      cut_point.invariants.push_back({test});
      if (each.defines == nullptr) {
        test->form == Form::equal || each.hint ? head_.context.learn(test)
                                               : head_.context.suppose(test);
      }
    }
    for (urm::Cell cell = 0; cell < head_.cells.size(); ++cell) {
      if (walker_.chart_.is_live(loop_.head, cell)) {
        cut_point.values.emplace_back(cell, head_.context.value(head_.cells[cell]));
      }
    }
    cut_point.where = entry_.context.guards();
    cut_point.onward = head_.hole;
    induction_.cut_points = {std::move(cut_point)};
  }

  [[nodiscard]] Substitution substitution(const Arrival& arrival) const {
    return induction_.cut_points[0].at(arrival.values);
  }

  // Proves the invariants of `state`. Each may use those before it. If one fails there is no
  // arrival, and with `strict` it is dropped.
  std::optional<Arrival> arrive(const State& state, Term rounds, bool strict) {
    Arrival arrival{&induction_, 0, {rounds}};
    for (const urm::Cell cell : loop_.written) {
      arrival.values.push_back(state.cells[cell]);
    }
    const Substitution pairs = substitution(arrival);
    std::vector<Term> goals;
    for (const CutPoint::Invariant& each : induction_.cut_points[0].invariants) {
      goals.push_back(substitute(each.test, pairs));
    }
    if (!strict && !std::all_of(goals.begin(), goals.end(),
                                [&](Term goal) { return state.context.plausible(goal); })) {
      return std::nullopt;
    }
    const bool trusting =
        walker_.probes_ > 0 && strict && guess_.solves(body_) && guess_.measures.empty();
    bool all = true;
    for (std::size_t index = 0; index < goals.size() && (all || strict); ++index) {
      const Term goal = goals[index];
      Candidate& candidate = candidates_[index];
      const Proof proof = !candidate.kept ? nullptr
                          : trusting && state.context.plausible(goal)
                              ? assumed(goal)
                              : state.context.prove_hard(goal);
      arrival.invariants.push_back(proof);
      all = all && proof;
      if (!proof && strict) {
        candidate.kept = false;
      }
    }
    return all ? std::optional(std::move(arrival)) : std::nullopt;
  }

  // In a phase, a round that does not keep the invariants begins the next phase.
  bool go_round() {
    const Within inside(walker_.loops_);
    Leaves all;
    walker_.step(head_, &loop_, all);
    leaves_.clear();
    returns_.clear();
    bool kept = true;
    for (Leaf& leaf : all) {
      const bool back = leaf.kind == Leaf::Kind::back;
      if (auto arrival = back ? arrive(leaf.state, after(body_.rounds), !phase_) : std::nullopt) {
        *leaf.state.hole = {.kind = Argument::Kind::repeats, .arrival = std::move(*arrival)};
        returns_.push_back(std::move(leaf.state));
      } else {
        kept = kept && (!back || phase_);
        leaves_.push_back(std::move(leaf));
      }
    }
    return kept;
  }

  bool find_measure(Arrival& first) {
    for (const CutPoint::Invariant& each : induction_.cut_points[0].invariants) {
      const std::optional<Comparison> compared = comparison(each.test);
      if (compared && compared->kind == Comparison::Kind::not_negative) {
        add_new(measures_, compared->gap);
      }
    }
    if (returns_.empty()) {
      measures_ = {0};
    }
    std::size_t tried = 0;
    for (const Polynomial& measure : measures_) {
      const Term high = term_of(terms_, measure.positive());
      const Term low = term_of(terms_, measure.negative());
      const auto falls = [&](const State& state) {
        const Substitution pairs = substitution(state.hole->arrival);
        return state.context.plausible(make(Form::less,
                                            make(Form::plus, substitute(high, pairs), low),
                                            make(Form::plus, high, substitute(low, pairs))));
      };
      const Term bound = make(Form::less, high, make(Form::plus, low, induction_.count));
      if (std::all_of(returns_.begin(), returns_.end(), falls) && ++tried <= kMostMeasures &&
          prove_bound(bound)) {
        induction_.bound = bound;
        induction_.measure = measure;
        Substitution pairs = substitution(first);
        first.count = after(substitute(high, pairs));
        pairs.emplace_back(induction_.count, first.count);
        first.bounded = sure(entry_.context.prove_from({}, substitute(bound, pairs)));
        return true;
      }
    }
    return false;
  }

  bool prove_bound(Term bound) {
    const Term count = induction_.count;
    if (walker_.probes_ > 0 && !guess_.ends.empty()) {
      return true;
    }
    const Proof never_zero =
        head_.context.prove(terms_.falsity(), {substitute(bound, {{count, terms_.number(0)}})});
    std::vector<Proof> proofs;
    for (const State& state : never_zero ? returns_ : std::vector<State>()) {
      proofs.push_back(state.context.prove(substitute(bound, substitution(state.hole->arrival)),
                                           {substitute(bound, {{count, after(count)}})}));
      if (!proofs.back()) {
        return false;
      }
    }
    for (std::size_t index = 0; index < proofs.size(); ++index) {
      returns_[index].hole->arrival.bounded = proofs[index];
    }
    induction_.never_zero = never_zero;
    return never_zero != nullptr;
  }

  Walker& walker_;
  Terms& terms_;
  const Loop& loop_;
  const State& entry_;
  const Body& body_;
  Guess& guess_;
  bool phase_;
  Induction& induction_;
  State head_;
  std::vector<Candidate> candidates_;
  std::vector<Polynomial> measures_;
  Leaves leaves_;
  std::vector<State> returns_;
};

Leaves Walker::induct(const Loop& loop, const State& entry, const Body& body, Guess guess,
                      bool phase) {
  Leaves leaves = Attempt(*this, loop, entry, body, guess, phase).run();
  // A way out that no valuation takes may be none.
  std::erase_if(leaves, [&](const Leaf& leaf) {
    bool absurd = false;
    if (leaf.kind == Leaf::Kind::left && leaves.size() > 1) {
      terms_.budget.attempt(kWorkOnWayOut, [&] { absurd = dismiss(leaf.state, nullptr, true); });
    }
    return absurd;
  });
  for (Leaf& leaf : leaves) {
    if (leaf.state.context.variables() > body.outside) {
      tidy_exit(leaf, entry, body, guess, leaves.size() == 1);
    }
  }
  return leaves;
}

}  // namespace loops
