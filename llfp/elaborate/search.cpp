#include "llfp/elaborate/search.hpp"

#include <algorithm>
#include <deque>
#include <optional>

#include <fmt/format.h>

#include "llfp/elaborate/closure.hpp"
#include "llfp/type_error.hpp"

namespace llfp::elaborate {
namespace {

// Is there a proof that `family` holds of `subject : type`? Without a family: is there a `type`?
struct Question {
  const Declaration* family;
  const Scope& scope;
  Term subject;
  Term type;
  const Rules& rules;
  // Twelf also heeds %deterministic, proves nothing by a parameter, and leaves open what no premise
  // determines.
  Reading reading = Reading::logic;
};

// One search, depth first, of the proofs that are at most `bound` rules deep. A goal is an unknown,
// and its type holds its hypotheses. The machine keeps its own stack, since proofs can be long.
class Descent {
 public:
  Descent(const Question& question, Unknowns& unknowns, Unifier& unifier, std::size_t bound,
          std::uint64_t& steps)
      : question_(question), bound_(bound), steps_(steps), unknowns_(unknowns), unifier_(unifier) {}

  // The proof, or null.
  Term run() {
    for (const Variable& variable : question_.scope.variables) {
      const Term type = reducer_.instantiate(variable.type, hypotheses_);
      hypotheses_.push_back(unknowns_.rigid(type, "", 0));
    }
    const Term type = reducer_.instantiate(question_.type, hypotheses_);
    const Term proof =
        question_.family == nullptr
            ? unknowns_.flexible(nullptr, type, nullptr, 0)
            : pose(*question_.family, reducer_.instantiate(question_.subject, hypotheses_), type,
                   nullptr);
    if (proof == nullptr) {
      return nullptr;
    }
    push(proof, 0);
    while (true) {
      if (const std::optional<Goal> goal = next_goal()) {
        choose(*goal);
      } else if (unifier_.unsolved() == nullptr && oracles_agree()) {
        return proof;
      }
      while (!choices_.empty() && !try_next(choices_.back())) {
        choices_.pop_back();
      }
      if (choices_.empty()) {
        return nullptr;
      }
    }
  }

  // A copy in `out` of a term that stands under `depth` binders, within the question's scope.
  Term exported(Term term, std::size_t depth, Terms& out) {
    unknowns_.meter().charge(unknowns_.size());
    Closure closure(unknowns_);
    for (const Term hypothesis : hypotheses_) {
      closure.resolve(hypothesis);
    }
    return closure.close(closure.resolve(term), out, depth);
  }

  [[nodiscard]] bool was_cut() const { return cut_; }

 private:
  // With no unknown it is a commitment: once it is reached, only the first `depth` choices stay.
  struct Goal {
    Term unknown;  // Applied to the variables that it inherits.
    std::size_t depth;
    const Goal* next;
  };
  // A lock in the type of a rule that was used, under `depth` binders.
  struct Owed {
    Term lock;
    std::size_t depth;
    const Owed* next;
  };
  struct State {
    const Goal* goals = nullptr;
    const Owed* owed = nullptr;
    std::size_t solved = 0;  // So many unknowns are known to need no value.
    std::size_t filled = 0;  // How many became goals because nothing had determined them.
  };
  // A goal, with the rules that are left to try: its own hypotheses, those in scope, the constants.
  struct Choice {
    Goal goal;
    Context context;
    Term type;
    const Declaration* family;
    State state;
    Unifier::Mark mark;
    Context hypothesis = context;
    std::size_t tried = 0;
  };
  struct Rule {
    Term term;
    Term type;
  };

  const Declaration* family_of(Term type) {
    return question_.rules.family(type, question_.reading, unknowns_);
  }

  void push(Term goal, std::size_t depth) {
    state_.goals = &goals_.emplace_back(Goal{goal, depth, state_.goals});
  }

  // An unknown proof that `family` holds of `subject`, or null if the subject has another type.
  Term pose(const Declaration& family, Term subject, Term type, Context context) {
    Spine spine(unknowns_, family.type);
    while (spine.next()->part(kScope)->tag == Tag::pi) {
      spine.pass(unknowns_.flexible(context, spine.domain(), nullptr, 0));
    }
    if (!unifier_.unify({spine.domain(), type, context, 0})) {
      return nullptr;
    }
    spine.pass(subject);
    return unknowns_.flexible(context, terms_.apply(terms_.constant(family), spine.arguments()),
                              nullptr, 0);
  }

  // When the premises are proved, any term will do for an argument that they left open.
  std::optional<Goal> next_goal() {
    while (state_.goals != nullptr) {
      const Goal& goal = *std::exchange(state_.goals, state_.goals->next);
      if (goal.unknown == nullptr) {
        choices_.erase(choices_.begin() + static_cast<std::ptrdiff_t>(goal.depth), choices_.end());
      } else if (unknowns_.of(goal.unknown->head()).value == nullptr) {
        return goal;
      }
    }
    for (; !as_twelf_ && state_.solved < unknowns_.size(); ++state_.solved) {
      unknowns_.meter().charge();
      const Unknown& unknown = unknowns_.at(state_.solved);
      if (is_flexible(&unknown.leaf) && unknown.value == nullptr) {
        return Goal{&unknown.leaf, ++state_.filled, nullptr};
      }
    }
    return std::nullopt;
  }

  void choose(const Goal& goal) {
    if (goal.depth >= bound_) {
      cut_ = true;
      return;
    }
    Term type = unknowns_.of(goal.unknown->head()).type;
    const Declaration* const family = family_of(type);
    // As in Twelf, `{x:A} B` is `A -> B` if B does not mention x, except in the query itself.
    Context context = unknowns_.enter(type, goal.unknown->arguments().size());
    for (; (type = unknowns_.head_normal(type))->tag == Tag::pi; type = type->part(kScope)) {
      const bool arrow = as_twelf_ && goal.depth > 0 && type->name != nullptr &&
                         !reducer_.mentions(type->part(kScope), 1);
      context = unknowns_.bind(context, type->part(kDomain), arrow ? nullptr : type->name);
    }
    if (as_twelf_ && question_.rules.is_deterministic(family)) {
      push(nullptr, choices_.size());
    }
    choices_.push_back({goal, context, type, family, state_, unifier_.mark()});
  }

  std::optional<Rule> next_rule(Choice& choice) {
    while (choice.hypothesis != nullptr) {
      unknowns_.meter().charge();
      const Binding& binding = *std::exchange(choice.hypothesis, choice.hypothesis->outer);
      const bool parameter = binding.name != nullptr && std::string_view(binding.name) != "_";
      if (!(parameter && as_twelf_) && family_of(binding.type) == choice.family) {
        const std::size_t index = choice.context->depth - binding.depth;
        return Rule{terms_.variable(index), reducer_.shift(binding.type, index + 1)};
      }
    }
    while (choice.tried < hypotheses_.size()) {
      unknowns_.meter().charge();
      const Term hypothesis = hypotheses_[hypotheses_.size() - ++choice.tried];
      if (family_of(unknowns_.of(hypothesis).type) == choice.family) {
        return Rule{hypothesis, unknowns_.of(hypothesis).type};
      }
    }
    const auto constants = question_.rules.of(choice.family, question_.reading);
    const std::size_t index = choice.tried++ - hypotheses_.size();
    if (index >= constants.size() || constants[index]->serial >= question_.scope.horizon) {
      return std::nullopt;
    }
    return Rule{terms_.constant(*constants[index]), constants[index]->type};
  }

  bool try_next(Choice& choice) {
    while (true) {
      unifier_.undo(choice.mark);
      state_ = choice.state;
      if (choice.type->tag == Tag::lock || choice.type->tag == Tag::choice) {
        return choice.tried++ == 0 && introduce_lock(choice);
      }
      const std::optional<Rule> rule = next_rule(choice);
      if (!rule) {
        return false;
      }
      if (++steps_ > unknowns_.meter().limits().search_steps) {
        unknowns_.meter().limits().refuse(&input::Limits::search_steps);
      }
      if (use(*rule, choice)) {
        return true;
      }
    }
  }

  bool introduce_lock(const Choice& choice) {
    const Term lock = terms_.rebuild(choice.type, [&](std::size_t index) {
      Term part = choice.type->part(index);
      if (index == kBody || index == kOtherBody) {
        part = unknowns_.flexible(choice.context, part, nullptr, 0);
        push(part, choice.goal.depth + 1);
      }
      return part;
    });
    unknowns_.assign(choice.goal.unknown->head(),
                     unknowns_.abstract(Tag::lambda, choice.context, lock));
    return unifier_.settle();
  }

  // A parameter that the rest of the type does not mention is a premise. As in Twelf, the premise
  // nearest to the conclusion is proved first.
  bool use(Rule rule, const Choice& choice) {
    while (true) {
      Spine spine(unknowns_, rule.type);
      while (const Term pi = spine.next()) {
        const Term argument = unknowns_.flexible(choice.context, spine.domain(), nullptr, 0);
        if (pi->name == nullptr || !reducer_.mentions(pi->part(kScope), 1)) {
          push(argument, choice.goal.depth + 1);
        }
        spine.pass(argument);
      }
      rule = {terms_.apply(rule.term, spine.arguments()), spine.result()};
      if (rule.type->tag != Tag::lock) {
        break;
      }
      const Parts lock = rule.type->parts();
      if (!owe(rule.type, choice)) {
        return false;
      }
      rule = {terms_.make(Tag::unlock,
                          {lock[kPredicate], lock[kSubject], lock[kSubjectType], rule.term}),
              lock[kBody]};
    }
    unknowns_.assign(choice.goal.unknown->head(),
                     unknowns_.abstract(Tag::lambda, choice.context, rule.term));
    return unifier_.unify({rule.type, choice.type, choice.context, 0}) && unifier_.settle();
  }

  // A rule's own lock is one more premise if a search decides it. Any other waits for the end.
  bool owe(Term lock, const Choice& choice) {
    const Declaration* const family = lock->part(kPredicate)->declaration->oracle->family();
    if (family == nullptr) {
      state_.owed = &owed_.emplace_back(Owed{lock, depth_of(choice.context), state_.owed});
      return true;
    }
    const Term proof =
        pose(*family, lock->part(kSubject), lock->part(kSubjectType), choice.context);
    if (proof != nullptr) {
      push(proof, choice.goal.depth + 1);
    }
    return proof != nullptr;
  }

  bool oracles_agree() {
    for (const Owed* owed = state_.owed; owed != nullptr; owed = owed->next) {
      const auto part = [&](Part index) {
        return reducer_.normal(exported(owed->lock->part(index), owed->depth, terms_));
      };
      const Oracle& oracle = *owed->lock->part(kPredicate)->declaration->oracle;
      if (!oracle.holds(part(kSubject), part(kSubjectType), unknowns_.meter())) {
        return false;
      }
    }
    return true;
  }

  const Question& question_;
  bool as_twelf_ = question_.reading == Reading::twelf;
  std::size_t bound_;
  std::uint64_t& steps_;
  Unknowns& unknowns_;
  Terms& terms_ = unknowns_.terms();
  Reducer& reducer_ = unknowns_.reducer();
  Unifier& unifier_;
  std::vector<Term> hypotheses_;
  std::deque<Goal> goals_;
  std::deque<Owed> owed_;
  std::vector<Choice> choices_;
  State state_;
  bool cut_ = false;
};

// The bound grows faster for as long as a round costs less than twice the one before.
Term find_proof(const Question& question, Terms& out, Meter& meter) {
  std::uint64_t steps = 0;
  std::uint64_t last_cost = 0;
  for (std::size_t bound = 4, stride = 2;; bound += stride) {
    const std::uint64_t before = steps;
    bool cut = false;
    for (const Eta eta : {Eta::keep_long, Eta::make_short}) {
      Unknowns unknowns(meter);
      Unifier unifier(unknowns, eta);
      Descent descent(question, unknowns, unifier, bound, steps);
      if (const Term proof = descent.run()) {
        return descent.exported(proof, 0, out);
      }
      cut |= descent.was_cut();
      if (!unifier.saw_eta_redex()) {
        break;
      }
    }
    if (!cut) {
      return nullptr;
    }
    stride = steps - before < 2 * last_cost ? 2 * stride : stride;
    last_cost = steps - before;
  }
}

// Runs `search`, and tells of any limit that it passes.
template <class Search>
Term within_limits(const std::string& wanted, Search search) {
  try {
    return search();
  } catch (const input::Error& error) {
    if (error.fault() != input::Fault::limit) {
      throw;
    }
    throw input::Error(
        error.fault(),
        fmt::format("the search for a proof of {} did not end: {}", wanted, error.cause()),
        error.advice());
  }
}

class SearchingOracle final : public Oracle {
 public:
  SearchingOracle(const Declaration& family, Rules& rules) : family_(family), rules_(rules) {}

  [[nodiscard]] bool holds(Term /*subject*/, Term /*type*/, Meter& /*meter*/) const override {
    return false;
  }
  [[nodiscard]] bool lazy() const override { return true; }
  [[nodiscard]] const Declaration* family() const override { return &family_; }

  [[nodiscard]] Term search(const Scope& scope, Term subject, Term type, Terms& terms,
                            Meter& meter) const override {
    return within_limits(input::quoted(family_.name), [&] {
      rules_.catch_up(meter);
      return find_proof({&family_, scope, subject, type, rules_}, terms, meter);
    });
  }

 private:
  const Declaration& family_;
  Rules& rules_;
};

}  // namespace

Term first_proof(Term goal, Unknowns& unknowns, Unifier& unifier, Rules& rules) {
  rules.catch_up(unknowns.meter());
  const Scope everything{{}, UINT64_MAX};
  const Question question{nullptr, everything, nullptr, goal, rules, Reading::twelf};
  std::uint64_t steps = 0;
  return within_limits("this",
                       [&] { return Descent(question, unknowns, unifier, SIZE_MAX, steps).run(); });
}

bool is_inhabited(Term type, const Scope& scope, Rules& rules, Meter& meter) {
  rules.catch_up(meter);
  return meter.attempt([&](Meter& allowance) {
    Terms terms(allowance.limits());
    return find_proof({nullptr, scope, nullptr, type, rules}, terms, allowance) != nullptr;
  });
}

std::unique_ptr<const Oracle> searching_oracle(const Declaration& family, std::uint32_t place,
                                               Rules& rules, Meter& meter) {
  Unknowns none(meter);
  bool fits = family.role == Role::constant && family.type->tag == Tag::pi;
  Term kind = family.type;
  for (; fits && kind->tag == Tag::pi; kind = kind->part(kScope)) {
    fits = kind->part(kScope)->tag != Tag::pi || none.reducer().mentions(kind->part(kScope), 1);
  }
  if (!fits || kind->tag != Tag::type) {
    throw TypeError("%predicate", "this is not a family of one argument",
                    "It must be a constant of a kind like term -> type, or {A:o} pf A -> type.",
                    place);
  }
  return std::make_unique<SearchingOracle>(family, rules);
}

}  // namespace llfp::elaborate
