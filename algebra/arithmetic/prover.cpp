#include "algebra/arithmetic/prover.hpp"

#include <algorithm>

#include "algebra/arithmetic/splits.hpp"

namespace algebra {
namespace {

constexpr std::uint64_t kWorkOnOneGoal = 1'200'000;

// How many more times one line of cases may take each kind of step that need not end.
struct Patience {
  int cuts = 12;
  int arguments = 8;
  int signs = 6;
  int instances = 4;
};

class Refuter {
 public:
  using ProveTheorem = std::function<Proof(const Theorem&)>;

  Refuter(Terms& terms, ProveTheorem theorem) : terms_(terms), theorem_(std::move(theorem)) {}

  Proof prove(Situation known, Term goal) {
    const Term test = unfold(goal);
    const bool compares = test->form == Form::equal || test->form == Form::at_most;
    known.meet(goal);
    known.saturate();
    if (const Proof plain = compares ? known.system.prove_plainly(test) : nullptr) {
      return as(goal, plain);
    }
    if (test->form == Form::equal || test->form == Form::conjunction) {
      const Proof whole = assumed(test);
      const Proof left = prove(known, left_of(whole)->claim);
      const Proof right = left ? prove(known, right_of(whole)->claim) : nullptr;
      return right ? both(goal, left, right) : nullptr;
    }
    if (goal == terms_.falsity()) {
      return refute(std::move(known), {});
    }
    known.tell(assumed(negation(goal)));
    const Proof falsity = refute(std::move(known), {});
    return falsity ? by_contradiction(goal, falsity) : nullptr;
  }

 private:
  // The same proof, of another way to write its claim.
  static Proof as(Term claim, const Proof& proof) {
    return infer(proof->rule, claim, proof->terms, proof->premises);
  }

  Proof refute(Situation known, Patience patience) {
    known.saturate();
    std::vector<System::Shared> rows = known.system.rows();
    Simplex simplex = solve(rows);
    for (bool multiplied = false;; multiplied = true) {
      if (!simplex.feasible()) {
        return known.system.refutation(rows, simplex);
      }
      if (const auto clause = broken_clause(known, simplex)) {
        return split_clause(std::move(known), *clause, patience);
      }
      if (const Term test = rounded_row(known, simplex)) {
        return split(std::move(known), test, patience);
      }
      std::vector<System::Shared> more = multiplied ? rows : known.system.with_products();
      if (more.size() == rows.size()) {
        break;
      }
      rows = std::move(more);
      simplex = solve(rows);
    }
    if (const auto clause = plain_clause(known)) {
      return split_clause(std::move(known), *clause, patience);
    }
    if (const Term test = small_factor(known)) {
      return split(std::move(known), test, patience);
    }
    if (const Term test = patience.arguments > 0 ? equal_arguments(known, simplex) : nullptr) {
      --patience.arguments;
      return split(std::move(known), test, patience);
    }
    if (patience.instances > 0 && add_instances(known, simplex)) {
      --patience.instances;
      return refute(std::move(known), patience);
    }
    if (const Term test = patience.signs > 0 ? sign_of_factor(known) : nullptr) {
      --patience.signs;
      return split(std::move(known), test, patience);
    }
    const Term test = --patience.cuts >= 0 ? cut(simplex) : nullptr;
    return test == nullptr ? nullptr : split(std::move(known), test, patience);
  }

  Simplex solve(const std::vector<System::Shared>& rows) {
    std::vector<const Polynomial*> gaps;
    gaps.reserve(rows.size());
    for (const System::Shared& row : rows) {
      gaps.push_back(&row->gap);
    }
    return {std::move(gaps), terms_.budget};
  }

  bool add_instances(Situation& known, const Simplex& simplex) {
    std::vector<Proof> facts;
    std::vector<Proof> last_resort;
    for (const Application& each : known.applications) {
      for (const Term index : indices_below(each.atom, known, simplex)) {
        facts.push_back(least_law(each.atom, index));
      }
      const auto [divisions, lemma] = residues_of(each.atom, known.system);
      if (const Proof proof = lemma == nullptr ? nullptr : theorem_({lemma, nullptr})) {
        facts.push_back(proof);
      } else {
        last_resort.insert(last_resort.end(), divisions.begin(), divisions.end());
      }
      for (const Theorem& theorem : theorems_of(each.atom, known.system)) {
        const Term instance = apply(theorem.function, theorem.at);
        const bool news = instance->form == Form::equal || !fits(instance, known, simplex);
        if (const Proof proof = news && !known.knows(instance) ? theorem_(theorem) : nullptr) {
          facts.push_back(proof);
        }
      }
    }
    const auto tell = [&](const std::vector<Proof>& all) {
      return std::count_if(all.begin(), all.end(),
                           [&](const Proof& fact) { return known.tell(fact); }) > 0;
    };
    return tell(facts) || tell(last_resort);
  }

  // If a case is refuted without its hypothesis, the other need not be looked at.
  Proof split(Situation known, Term test, const Patience& patience, const Proof& if_so = nullptr,
              const Proof& if_not = nullptr) {
    const auto side = [&](Situation inside, Term supposed, const Proof& follows) {
      inside.tell(assumed(supposed));
      if (follows) {
        inside.tell(follows);
      }
      return refute(std::move(inside), patience);
    };
    terms_.budget.charge(8 + known.applications.size() + known.system.rows().size() / 4);
    Proof yes = side(known, test, if_so);
    if (!yes || !yes->uses(test)) {
      return yes;
    }
    const Proof no = side(std::move(known), negation(test), if_not);
    return no && no->uses(negation(test)) ? by_cases(test, yes, no) : no;
  }

  Proof split_clause(Situation known, std::size_t position, const Patience& patience) {
    const Proof clause = known.clauses[position];
    known.clauses.erase(known.clauses.begin() + static_cast<std::ptrdiff_t>(position));
    const Term claim = clause->claim;
    if (claim->form == Form::disjunction) {
      const Term first = claim->parts[0];
      return split(
          std::move(known), first, patience, nullptr,
          infer("orE", claim->parts[1], claim->parts, {{clause}, {assumed(negation(first))}}));
    }
    const Proof whole = assumed(unfold(unfold(claim)->parts[0]));
    const Term first = left_of(whole)->claim;
    const Term second = right_of(whole)->claim;
    return split(std::move(known), first, patience,
                 infer("nandE", negation(second), {first, second}, {{clause}, {assumed(first)}}));
  }

  Terms& terms_;
  ProveTheorem theorem_;
};

}  // namespace

Proof Prover::prove(const std::vector<Term>& hypotheses, Term goal) {
  if (std::find(hypotheses.begin(), hypotheses.end(), goal) != hypotheses.end()) {
    return assumed(goal);
  }
  std::vector<std::size_t> key{goal->serial, in_theorem_ ? 1U : 0U};
  for (const Term each : hypotheses) {
    key.push_back(each->serial);
  }
  terms_.budget.charge(key.size());
  if (const auto known = answers_.find(key); known != answers_.end()) {
    return known->second;
  }
  Proof proof;
  terms_.budget.attempt(kWorkOnOneGoal, [&] {
    Situation known(terms_);
    for (const Term each : hypotheses) {
      known.tell(assumed(each));
    }
    proof = prove(std::move(known), goal);
  });
  return answers_[key] = proof;
}

Proof Prover::prove(Situation known, Term goal) {
  const bool nested = in_theorem_;
  Refuter refuter(terms_, [&](const Theorem& theorem) -> Proof {
    if (std::exchange(in_theorem_, true)) {
      return nullptr;
    }
    const auto& [function, at] = theorem;
    Proof proof = at == nullptr
                      ? prove(std::vector<Term>(), function)
                      : induct({}, function, at,
                               terms_.variable(std::max(function->variables, at->variables)));
    in_theorem_ = false;
    return proof;
  });
  Proof proof;
  try {
    proof = refuter.prove(std::move(known), goal);
  } catch (const TooHard&) {
    // It stays null.
  }
  in_theorem_ = nested;
  return proof;
}

Proof Prover::induct(const std::vector<Term>& hypotheses, Term function, Term number, Term fresh) {
  const Proof base = prove(hypotheses, apply(function, terms_.number(0)));
  std::vector<Term> more = hypotheses;
  more.push_back(apply(function, fresh));
  const Proof step = base ? prove(more, apply(function, after(fresh))) : nullptr;
  return step ? infer("induct", apply(function, number), {function, number},
                      {{base}, {step, more.back(), fresh}})
              : nullptr;
}

}  // namespace algebra
