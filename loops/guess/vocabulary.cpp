#include "loops/guess/vocabulary.hpp"

#include "loops/finding/pieces.hpp"

namespace loops {
namespace {

constexpr std::size_t kMostInstances = 80;
constexpr std::size_t kMostFixed = 5;
constexpr std::size_t kMostMultipliers = 14;

bool is_function(Term term) {
  return term->form == Form::minus || (term->form >= Form::quotient && term->form <= Form::choice &&
                                       term->parts.back()->form < Form::diverges);
}

// The values outside the loop that the program has at hand.
std::vector<Polynomial> fixed_values(const Body& body) {
  std::vector<Polynomial> values;
  const auto add = [&](const Polynomial& value) {
    if (!value.is_constant()) {
      add_new(values, value);
    }
  };
  std::for_each(body.fixed.begin(), body.fixed.end(), add);
  for (const Counter& counter : body.counters) {
    add(counter.first);
  }
  return values;
}

// Puts terms for the letters and the loose indices of a part of the formula, in each way that
// changes two of them at most. Every index has to be changed.
class Instances {
 public:
  Instances(const Evidence& evidence, const std::vector<Polynomial>& moving)
      : terms_(evidence.context.terms()), moving_(moving) {
    for (const Polynomial& value : fixed_values(evidence.body)) {
      for (const Term atom : value.atoms()) {
        add_new(fixed_, meaning(atom));
      }
      add_new(fixed_, value);
    }
    fixed_.resize(std::min(fixed_.size(), kMostFixed));
  }

  std::vector<Polynomial> found;

  void add(Term part) {
    // From here on an index is a variable, of a slot that nothing else has.
    constexpr std::size_t kFirstIndex = 1U << 20U;
    const Term closed = rewrite(part, [&](Term each, std::size_t binders) {
      return each->form == kIndex && each->slot() >= binders
                 ? terms_.variable(kFirstIndex + each->slot() - binders)
                 : nullptr;
    });
    std::vector<Term> shapes{closed};
    if (part->binds(1) && !moving_.empty()) {
      std::vector<Term> parts = closed->parts;
      parts[0] = terms_.variable(kFirstIndex + part->loose);
      shapes.insert(shapes.begin(), terms_.make(part->form, parts));
    }
    for (const Term shape : shapes) {
      std::vector<Term> holes;
      for_each_part(shape, [&](Term each) {
        if (each->form == kVariable) {
          add_new(holes, each);
        }
      });
      Values values;
      fill(shape, holes, kFirstIndex, values, 0);
    }
  }

 private:
  void fill(Term shape, std::span<const Term> holes, std::size_t first_index, Values& values,
            std::size_t moved) {
    if (found.size() >= kMostInstances) {
      return;
    }
    if (holes.empty()) {
      const Polynomial instance = put(terms_, meaning(shape), values);
      if ((moved > 0 || moving_.empty()) && instance.size() == 1 && instance.degree() == 1 &&
          instance.atoms()[0]->form != kVariable) {
        add_new(found, instance);
      }
      return;
    }
    const auto with = [&](const Polynomial& value, std::size_t now_moved) {
      values.emplace_back(holes[0], value);
      fill(shape, holes.subspan(1), first_index, values, now_moved);
      values.pop_back();
    };
    if (holes[0]->slot() < first_index) {
      with(meaning(holes[0]), moved);
    }
    for (const Polynomial& value : moving_) {
      const bool used = std::any_of(values.begin(), values.end(), [&](const auto& each) {
        return (each.second - value).is_constant();
      });
      if (moved < 2 && !used) {
        with(value, moved + 1);
      }
    }
    if (holes[0]->slot() >= first_index) {
      for (const Polynomial& value : fixed_) {
        with(value, moved);
      }
    }
  }

  Terms& terms_;
  const std::vector<Polynomial>& moving_;
  std::vector<Polynomial> fixed_;
};

class Suggestions {
 public:
  Suggestions(const Evidence& evidence, const Guess& guess)
      : terms_(evidence.context.terms()), body_(evidence.body), guess_(guess) {}

  std::vector<Group> groups;

  void add_for(std::size_t index) {
    const Counter& counter = body_.counters[index];
    for (const Branch& path : body_.paths) {
      const Polynomial next = put(terms_, path.next[index], guess_.forms);
      // What one path takes away, another may leave at 0.
      for (const Polynomial& value : {next, meaning(term_of(terms_, next))}) {
        for (const Polynomial& atom : iterates(counter, value)) {
          add_new(groups, {atom});
        }
      }
      for (const Term guard : body_.paths.size() > 1 ? path.guards : std::vector<Term>()) {
        add_wrapping(counter, put(guard, guess_.forms));
      }
    }
  }

  void add_common() {
    add_new(groups, {at(Form::fib, {rounds_}), at(Form::fib, {rounds_ + 1})});
    add_new(groups, {at(Form::power, {2, rounds_})});
    add_division(rounds_, 2);
    add_division(rounds_, 3);
  }

  // The sum of what the counter gains, or the recursion of what it becomes. Either may depend on
  // the path.
  void add_gathering(std::size_t index, Form form) {
    const auto& [variable, first] = body_.counters[index];
    const bool sums = form == Form::sum;
    const auto is_known = [&, own = variable](Term term) {
      return (sums ? term : substitute(term, {{own, body_.rounds}}))->variables <=
             body_.rounds->variables;
    };
    std::vector<Term> gains;
    std::vector<Term> tests;
    for (const Branch& path : body_.paths) {
      const Term gain = term_of(
          terms_, put(terms_, path.next[index] - (sums ? meaning(variable) : 0), guess_.forms));
      if (is_known(gain)) {
        add_new(gains, gain);
      }
      for (const Term each : path.guards) {
        if (const Term guard = put(each, guess_.forms); is_known(guard)) {
          add_new(tests, guard);
        }
      }
    }
    std::vector<Example> examples;
    const std::vector<Visit>& visits = guess_.visits;
    for (std::size_t visit = 0; visit < visits.size(); visit += 1 + visits.size() / kMostExamples) {
      const Valuation& valuation = visits[visit].valuation;
      const std::size_t slot = variable->slot();
      const Word before = sums ? valuation[slot] : 0;
      if (visits[visit].path && visits[visit + 1].valuation[slot] < before) {
        return;
      }
      if (visits[visit].path) {
        examples.push_back({valuation, visits[visit + 1].valuation[slot] - before});
      }
    }
    if (const Term gain = examples.empty() ? nullptr : piece_together(examples, gains, tests)) {
      add_new(groups,
              {meaning(sums ? make(form, body_.rounds, abstract(gain, body_.rounds))
                            : make(form, body_.rounds, abstract(gain, body_.rounds, variable),
                                   term_of(terms_, first)))});
    }
  }

 private:
  Polynomial at(Form form, const std::vector<Polynomial>& arguments) {
    return applied(terms_, form, arguments);
  }

  [[nodiscard]] bool of_rounds(const Polynomial& value) const {
    return variables_of(value) <= body_.rounds->variables;
  }

  // Atoms of the solution, if each round takes the counter to `next`.
  std::vector<Polynomial> iterates(const Counter& counter, const Polynomial& next) {
    const Polynomial& self = meaning(counter.variable);
    const Polynomial factor = next.slope(counter.variable);
    if (factor != 1 && !factor.positive().is_zero() && of_rounds(factor)) {
      const Polynomial offset = factor - rounds_ - 1;
      if (body_.is_fixed(factor)) {
        return {at(Form::power, {factor, rounds_})};
      }
      const Term body = abstract(term_of(terms_, factor), body_.rounds);
      return {offset.is_constant() && offset.is_natural() && offset.constant() < 4
                  ? at(Form::factorial, {rounds_ + offset})
                  : meaning(make(Form::product, body_.rounds, body))};
    }
    if (next == self * self) {
      return {at(Form::power, {counter.first, at(Form::power, {2, rounds_})})};
    }
    const Term atom = next.size() == 1 && next.degree() == 1 ? next.atoms()[0] : nullptr;
    // What is divided by the number of rounds may be a binomial coefficient.
    if (atom != nullptr && atom->form == Form::quotient &&
        meaning(atom->parts[1]).has(body_.rounds) && (meaning(atom->parts[1]) - 1).is_natural() &&
        of_rounds(meaning(atom->parts[1]))) {
      std::vector<Polynomial> atoms;
      for (const Polynomial& value : fixed_values(body_)) {
        atoms.push_back(at(Form::binomial, {value, meaning(atom->parts[1]) - 1}));
      }
      return atoms;
    }
    if (atom == nullptr || atom->parts.size() != 2 || atom->binds(1) ||
        !body_.is_fixed(meaning(atom->parts[1]))) {
      return {};
    }
    const Polynomial& left = meaning(atom->parts[0]);
    const Polynomial& right = meaning(atom->parts[1]);
    const Polynomial times = left.slope(counter.variable);
    if (atom->form == Form::quotient && left == self) {
      return {at(Form::quotient, {counter.first, at(Form::power, {right, rounds_})})};
    }
    if (atom->form == Form::minus && left == self) {
      return {at(Form::minus, {counter.first, right * rounds_})};
    }
    if (atom->form == Form::remainder && body_.is_fixed(left - self)) {
      return {at(Form::remainder, {counter.first + (left - self) * rounds_, right})};
    }
    std::vector<Polynomial> atoms;
    if (atom->form == Form::remainder && left == times * self) {
      for (const Polynomial& inner : iterates(counter, left)) {
        atoms.push_back(at(Form::remainder, {counter.first * inner, right}));
      }
    }
    return atoms;
  }

  void add_division(const Polynomial& number, const Polynomial& divisor) {
    add_new(groups,
            {at(Form::remainder, {number, divisor}), at(Form::quotient, {number, divisor})});
  }

  // A counter that is reset when it meets a fixed value is a remainder.
  void add_wrapping(const Counter& counter, Term guard) {
    const std::optional<Comparison> compared = comparison(guard);
    if (!compared || compared->kind != Comparison::Kind::zero) {
      return;
    }
    const Polynomial sign = compared->gap.slope(counter.variable);
    const Polynomial last = meaning(counter.variable) - sign * compared->gap;
    if (sign * sign == 1 && body_.is_fixed(last) && !(last + 1).positive().is_zero() &&
        !last.is_zero()) {
      add_division(rounds_ + counter.first, last + 1);
    }
  }

  Terms& terms_;
  const Body& body_;
  const Guess& guess_;
  const Polynomial rounds_ = meaning(body_.rounds);
};

}  // namespace

std::vector<Polynomial> formula_atoms(const Evidence& evidence,
                                      const std::vector<Polynomial>& moving) {
  Instances instances(evidence, moving);
  std::vector<Term> parts;
  if (evidence.formula != nullptr) {
    for_each_part(evidence.formula, [&](Term part) {
      bool numeric = is_function(part);
      for_each_part(part, [&](Term inner) { numeric = numeric && inner->form < Form::diverges; });
      if (numeric) {
        add_new(parts, part);
      }
    });
  }
  for (const Term part : parts) {
    instances.add(part);
  }
  return std::move(instances.found);
}

std::vector<Group> suggested_atoms(const Evidence& evidence, const Guess& guess) {
  Suggestions suggestions(evidence, guess);
  const std::vector<Counter>& counters = evidence.body.counters;
  const auto for_unsolved = [&](const auto& suggest) {
    for (std::size_t index = 0; index < counters.size(); ++index) {
      if (!guess.has_form(counters[index].variable)) {
        suggest(index);
      }
    }
  };
  for_unsolved([&](std::size_t index) { suggestions.add_for(index); });
  suggestions.add_common();
  for_unsolved([&](std::size_t index) { suggestions.add_gathering(index, Form::sum); });
  if (evidence.own_least) {
    for_unsolved([&](std::size_t index) { suggestions.add_gathering(index, Form::recursion); });
  }
  std::erase_if(suggestions.groups, [&](const Group& group) {
    return !evidence.own_sums && !group[0].is_constant() && group[0].atoms()[0]->binds(1);
  });
  return std::move(suggestions.groups);
}

std::vector<Polynomial> multipliers(const Body& body, const Guess& guess) {
  Terms& terms = *body.rounds->terms;
  std::vector<Polynomial> found{1};
  for (std::size_t index = 0; index < body.counters.size(); ++index) {
    const Counter& counter = body.counters[index];
    if (guess.has_form(counter.variable)) {
      continue;
    }
    if (!counter.first.is_constant()) {
      add_new(found, counter.first);
    }
    for (const Branch& path : body.paths) {
      const Polynomial next = put(terms, path.next[index], guess.forms);
      for (const Polynomial::Summand& each : next.summands()) {
        Polynomial fixed = 1;
        for (const Term atom : each.monomial.atoms()) {
          fixed = atom->variables <= body.outside ? fixed * meaning(atom) : fixed;
        }
        add_new(found, fixed);
      }
    }
  }
  const std::size_t singles = found.size();
  for (std::size_t second = 1; second < singles; ++second) {
    for (std::size_t first = 1; first < second && found.size() < kMostMultipliers; ++first) {
      add_new(found, found[first] * found[second]);
    }
  }
  return found;
}

std::vector<Term> values_of(Term formula) {
  if (formula == nullptr || formula->form >= Form::diverges) {
    return {};
  }
  if (formula->form != Form::choice) {
    return {formula};
  }
  std::vector<Term> values = values_of(formula->parts[1]);
  const std::vector<Term> more = values_of(formula->parts[2]);
  values.insert(values.end(), more.begin(), more.end());
  return values;
}

std::vector<Polynomial> result_atoms(const Evidence& evidence) {
  Terms& terms = evidence.context.terms();
  std::vector<Polynomial> atoms = formula_atoms(evidence, {});
  const std::vector<Polynomial> values = fixed_values(evidence.body);
  for (std::size_t second = 0; second < std::min(values.size(), kMostFixed); ++second) {
    add_new(atoms, applied(terms, Form::sqrt, {values[second]}));
    add_new(atoms, applied(terms, Form::sqrt, {values[second] - 1}));
    for (std::size_t first = 0; first < second; ++first) {
      add_new(atoms, applied(terms, Form::gcd, {values[first], values[second]}));
    }
  }
  return atoms;
}

}  // namespace loops
