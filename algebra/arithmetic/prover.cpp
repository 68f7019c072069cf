#include "algebra/arithmetic/prover.hpp"

#include <algorithm>

#include "algebra/arithmetic/instances.hpp"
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
  int further = 0;
  int factors = 0;
  int slacks = 0;
  bool eager = false;  // Whether a `least` is still to get its instances before any split.
};

constexpr Patience kFurther{.arguments = 20,
                            .signs = 8,
                            .instances = 8,
                            .further = 5,
                            .factors = 6,
                            .slacks = 2,
                            .eager = true};

class Refuter {
 public:
  using ProveTheorem = std::function<Proof(const Theorem&)>;

  Refuter(Terms& terms, bool further, ProveTheorem theorem)
      : terms_(terms), further_(further), theorem_(std::move(theorem)) {}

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
    const Patience patience = further_ ? kFurther : Patience();
    if (goal == terms_.falsity()) {
      return refute(std::move(known), patience);
    }
    known.tell(assumed(negation(goal)));
    const Proof falsity = refute(std::move(known), patience);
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
      if (std::exchange(patience.eager, false) &&
          tell_all(known, least_instances(known, simplex))) {
        return refute(std::move(known), patience);
      }
      if (const auto clause = broken_clause(known, simplex, further_)) {
        return split_clause(std::move(known), *clause, patience);
      }
      if (const Term test = rounded_row(known, simplex)) {
        return split(std::move(known), test, patience);
      }
      std::vector<System::Shared> more = multiplied ? rows : known.system.with_products(further_);
      if (more.size() == rows.size()) {
        break;
      }
      rows = std::move(more);
      simplex = solve(rows);
    }
    if (const auto clause = plain_clause(known)) {
      return split_clause(std::move(known), *clause, patience);
    }
    if (const Term test = patience.factors > 0 ? common_factor(known) : nullptr) {
      --patience.factors;
      return split(std::move(known), test, patience);
    }
    if (const Term test = small_factor(known)) {
      return split(std::move(known), test, patience);
    }
    if (const Term test =
            patience.arguments > 0 ? equal_arguments(known, simplex, further_) : nullptr) {
      --patience.arguments;
      return split(std::move(known), test, patience);
    }
    if (patience.instances > 0 && add_instances(known, simplex)) {
      --patience.instances;
      return refute(std::move(known), patience);
    }
    if (patience.further > 0 && add_further(known, simplex, patience.further == kFurther.further)) {
      --patience.further;
      return refute(std::move(known), patience);
    }
    if (const Term test = patience.signs > 0 ? sign_of_factor(known, further_) : nullptr) {
      --patience.signs;
      return split(std::move(known), test, patience);
    }
    if (const Term atom = patience.slacks-- > 0 ? slack(known) : nullptr) {
      known.meet(atom);
      return refute(std::move(known), patience);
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

  // Whether any is new.
  static bool tell_all(Situation& known, const std::vector<Proof>& facts) {
    return std::ranges::count_if(facts, [&](const Proof& fact) { return known.tell(fact); }) > 0;
  }

  static std::vector<Proof> least_instances(const Situation& known, const Simplex& simplex) {
    std::vector<Proof> facts;
    for (const Application& each : known.applications) {
      for (const Term index : indices_below(each.atom, known, simplex)) {
        facts.push_back(least_law(each.atom, index));
      }
    }
    return facts;
  }

  bool add_instances(Situation& known, const Simplex& simplex) {
    std::vector<Proof> facts = least_instances(known, simplex);
    std::vector<Proof> last_resort;
    for (const Application& each : known.applications) {
      const auto [divisions, lemma] = residues_of(each.atom, known.system);
      if (const Proof proof = lemma == nullptr ? nullptr : theorem_({lemma, nullptr})) {
        facts.push_back(proof);
      } else {
        last_resort.insert(last_resort.end(), divisions.begin(), divisions.end());
      }
      for (const Theorem& theorem : theorems_of(each.atom, known.system)) {
        const Term instance = theorem.instance();
        const bool news = instance->form == Form::equal || !fits(instance, known, simplex);
        if (const Proof proof = news && !known.knows(instance) ? theorem_(theorem) : nullptr) {
          facts.push_back(proof);
        }
      }
    }
    return tell_all(known, facts) || tell_all(known, last_resort);
  }

  bool add_further(Situation& known, const Simplex& simplex, bool first) {
    auto [facts, theorems, atoms] = further_instances(known, simplex, first);
    for (const Theorem& theorem : theorems) {
      if (const Proof proof = known.knows(theorem.instance()) ? nullptr : theorem_(theorem)) {
        facts.push_back(instantiate(proof, theorem.with));
      }
    }
    const std::size_t before = known.applications.size();
    std::ranges::for_each(atoms, [&](Term atom) { known.meet(atom); });
    return tell_all(known, facts) || known.applications.size() > before;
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
  bool further_;
  ProveTheorem theorem_;
};

}  // namespace

Proof Prover::prove(const std::vector<Term>& hypotheses, Term goal, bool further) {
  if (std::find(hypotheses.begin(), hypotheses.end(), goal) != hypotheses.end()) {
    return assumed(goal);
  }
  std::vector<std::size_t> key{goal->serial, in_theorem_ ? 1U : 0U, further ? 1U : 0U};
  for (const Term each : hypotheses) {
    key.push_back(each->serial);
  }
  terms_.budget.charge(key.size());
  if (const auto known = answers_.find(key);
      known != answers_.end() && (sparing || known->second.final)) {
    return known->second.proof;
  }
  Proof proof;
  const std::size_t before = cut_short;
  const bool done =
      terms_.budget.attempt(kWorkOnOneGoal * (further ? 2 : 1) / (sparing ? 4 : 1), [&] {
        Situation known(terms_);
        for (const Term each : hypotheses) {
          known.tell(assumed(each));
        }
        proof = prove(std::move(known), goal, further);
        terms_.budget.charge(0);  // Throws again, if it was the end of the work that it caught.
      });
  cut_short += done ? 0 : 1;
  answers_[key] = {proof, proof || !sparing || cut_short == before};
  return proof;
}

Proof Prover::prove(Situation known, Term goal, bool further) {
  const bool nested = in_theorem_;
  Refuter refuter(terms_, further, [&](const Theorem& theorem) -> Proof {
    if (std::exchange(in_theorem_, true)) {
      return nullptr;
    }
    const auto& [function, at, with] = theorem;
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
  Proof step = base ? prove(more, apply(function, after(fresh))) : nullptr;
  if (base && !step && in_theorem_) {
    step = prove(more, apply(function, after(fresh)), true);
  }
  return step ? infer("induct", apply(function, number), {function, number},
                      {{base}, {step, more.back(), fresh}})
              : nullptr;
}

}  // namespace algebra
