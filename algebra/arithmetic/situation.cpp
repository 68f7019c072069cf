#include "algebra/arithmetic/situation.hpp"

#include <algorithm>

namespace algebra {
namespace {

constexpr std::size_t kMostApplications = 600;

}  // namespace

bool Situation::knows(Term test) const {
  return std::find(known_.begin(), known_.end(), test) != known_.end();
}

bool Situation::tell(const Proof& fact) {
  const Term claim = fact->claim;
  if (!add_new(known_, claim)) {
    return false;
  }
  const Term test = unfold(claim);
  if (claim->form == Form::disjunction) {
    clauses.push_back(fact);
  } else if (test->form == Form::negation) {
    tell_negation(fact, unfold(test->parts[0]));
  } else if (test->form == Form::conjunction) {
    tell(left_of(fact));
    tell(right_of(fact));
  } else {
    system.add(fact);
  }
  meet(claim);
  return true;
}

void Situation::tell_negation(const Proof& fact, Term negated) {
  const Term first = negated->parts[0];
  if (negated->form == Form::at_most) {
    tell(beyond(fact));
  } else if (negated->form == Form::negation) {
    tell(infer("notNot", first, {first}, {{fact}}));
  } else {
    clauses.push_back(fact);
  }
}

void Situation::meet(Term term) {
  if (term->parts.empty()) {
    return;
  }
  if (term->is_test() || term->form == Form::number || term->form == Form::plus ||
      term->form == Form::times) {
    for (const Term part : term->parts) {
      meet(part);
    }
    return;
  }
  if (!add_new(met_, term)) {
    return;
  }
  if (met_.size() > kMostApplications) {
    throw TooHard();
  }
  const Application application = take_apart(term);
  applications.push_back(application);
  for (const Term argument : application.arguments) {
    meet(argument);
  }
  for (const Proof& law : laws_of(term)) {
    tell(law);
  }
}

void Situation::join(const Application& first, const Application& second) {
  if (!system.reduced(meaning(first.atom) - meaning(second.atom)).is_zero()) {
    if (const Proof same = congruence(first, second.arguments, system)) {
      tell(same);
    }
  }
}

// Two gcds are equal if they share a side, and their other sides differ by a multiple of it.
void Situation::join_gcds(const std::vector<std::vector<Polynomial>>& arguments) {
  for (std::size_t high = 0; high < arguments.size(); ++high) {
    const Term atom = applications[high].atom;
    for (std::size_t low = 0; low < arguments.size() && atom->form == Form::gcd; ++low) {
      const Term other = applications[low].atom;
      if (other->form != Form::gcd || arguments[high][0] != arguments[low][0]) {
        continue;
      }
      const Polynomial lower = low == high ? 0 : arguments[low][1];
      const std::optional<Polynomial> times = (arguments[high][1] - lower).over(arguments[low][0]);
      const Term side = other->parts[0];
      if (times && times->is_natural() && !times->is_zero() &&
          !system.reduced(meaning(atom) - meaning(low == high ? side : other)).is_zero()) {
        tell(gcd_law(side, low == high ? terms_->number(0) : other->parts[1],
                     term_of(*terms_, *times)));
      }
    }
  }
}

void Situation::saturate() {
  while (std::exchange(saturated_at_, system.solved() + met_.size()) !=
         system.solved() + met_.size()) {
    std::vector<std::vector<Polynomial>> arguments;
    for (const Application& each : applications) {
      arguments.emplace_back();
      for (const Term argument : each.arguments) {
        arguments.back().push_back(system.reduced(meaning(argument)));
      }
    }
    terms_->budget.charge(arguments.size() * arguments.size() / 16);
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const Application each = applications[index];
      std::size_t twin = 0;
      while (applications[twin].shape != each.shape || arguments[twin] != arguments[index]) {
        ++twin;
      }
      if (twin < index) {
        join(each, Application(applications[twin]));
      }
      // A recursion unrolls only where its counter is written with successors.
      const std::optional<std::size_t> counter = each.counter();
      const Polynomial count = counter ? arguments[index][*counter] : -1;
      const bool unrolls = each.atom->form != Form::gcd && count.constant() > 0;
      if (twin == index && count.is_natural() && (count.is_zero() || unrolls)) {
        Application written = each;
        written.arguments[*counter] = term_of(*terms_, count);
        written.atom = written.with(written.arguments);
        join(each, written);
      }
    }
    join_gcds(arguments);
  }
}

}  // namespace algebra
