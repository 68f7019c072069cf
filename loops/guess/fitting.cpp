// Equations that fit a loop's visits. A counter that is a combination of functions of the number
// of rounds gets that as its form. This is guessing from runs, as Daikon and DIG do; the induction
// proves or drops each guess.
//
// A counter that is 0, 1, 3, 6, 10 after k = 0, ..., 4 rounds fits no line in k. With k * k as one
// more column, twice the counter is k * k + k.
#include "loops/guess/relations.hpp"
#include "loops/guess/vocabulary.hpp"

namespace loops {
namespace {

constexpr std::size_t kMostValuations = 160;
constexpr std::size_t kHighestDegree = 5;

std::vector<Polynomial> unsolved(const Body& body, const Guess& guess) {
  std::vector<Polynomial> variables;
  for (const Counter& counter : body.counters) {
    if (!guess.has_form(counter.variable)) {
      variables.push_back(meaning(counter.variable));
    }
  }
  return variables;
}

bool is_last_resort(Term atom) {
  return atom->form == Form::sum || atom->form == Form::recursion;
}

void add_products(std::vector<Polynomial>& columns, const std::vector<Polynomial>& left,
                  const std::vector<Polynomial>& right) {
  for (const Polynomial& first : left) {
    for (const Polynomial& second : right) {
      add_new(columns, first * second);
    }
  }
}

class Fitter {
 public:
  Fitter(const Evidence& evidence, Guess& guess)
      : terms_(evidence.context.terms()),
        evidence_(evidence),
        body_(evidence.body),
        guess_(guess) {}

  // Many forms may fit the same visits, and the first that does is kept. So they are tried in the
  // order of how easy they are to prove, and to match with the formula:
  //
  // 1. a line;
  // 2. a sum or a product that the formula has, since a closed form would have to be proved equal
  //    to it;
  // 3. a polynomial, of low degree first, since more columns need more visits to be sure of;
  // 4. a function that the counter's own recurrence suggests, and then one of the formula's;
  // 5. all those suggestions at once;
  // 6. a sum of what the counter gains, or its very recursion, which fit nearly anything and say
  //    the least;
  // 7. all suggestions with a square as well, which has the most columns and so the most accidents.
  bool find_some() {
    multipliers_ = multipliers(body_, guess_);
    const std::vector<Polynomial> stated = formula_atoms(evidence_, {rounds_, rounds_ + 1});
    const auto fits_stated = [&](bool sums) {
      return std::any_of(stated.begin(), stated.end(), [&](const Polynomial& atom) {
        const Term series = atom.atoms()[0];
        const bool grows = (series->form == Form::sum || series->form == Form::product) &&
                           !mentions(series->parts[1], body_.rounds);
        return (!sums || grows) && fit({atom}, 1, sums);
      });
    };
    if (fit({}, 1) || fits_stated(true) || fit({}, 2) || fit({}, kHighestDegree)) {
      return true;
    }
    const std::vector<Group> groups = suggested_atoms(evidence_, guess_);
    Group all;
    for (const Group& group : groups) {
      if (group[0].is_constant() || !is_last_resort(group[0].atoms()[0])) {
        all.insert(all.end(), group.begin(), group.end());
      }
    }
    const auto fits_suggested = [&](bool sums) {
      return std::any_of(groups.begin(), groups.end(), [&](const Group& group) {
        return (std::find(all.begin(), all.end(), group[0]) == all.end()) == sums && fit(group, 1);
      });
    };
    return fits_suggested(false) || fits_stated(false) || fit(all, 0) || fits_suggested(true) ||
           fit(all, 2);
  }

 private:
  // Whether each round adds to the counter, or multiplies it by, a function of the number of
  // rounds.
  [[nodiscard]] bool gathers(Term variable, Form form) const {
    const auto counter =
        std::find_if(body_.counters.begin(), body_.counters.end(),
                     [&](const Counter& each) { return each.variable == variable; });
    return std::all_of(body_.paths.begin(), body_.paths.end(), [&](const Branch& path) {
      const Polynomial next =
          put(terms_, path.next.begin()[counter - body_.counters.begin()], guess_.forms);
      const Polynomial factor = form == Form::sum ? 1 : next.slope(variable);
      return std::max(variables_of(factor), variables_of(next - factor * meaning(variable))) <=
             body_.rounds->variables;
    });
  }

  // Such a counter is no polynomial in the rounds, though one may fit the few that its runs make.
  [[nodiscard]] bool is_divided(Term variable) const {
    const auto counter = std::ranges::find(body_.counters, variable, &Counter::variable);
    return std::ranges::all_of(body_.paths, [&](const Branch& path) {
      const Polynomial& next = path.next.begin()[counter - body_.counters.begin()];
      return next.size() == 1 && next.degree() == 1 && next.atoms()[0]->form == Form::quotient &&
             next.atoms()[0]->parts[0] == variable;
    });
  }

  bool fit(const Group& atoms, std::size_t degree, bool only_gathering = false) {
    std::vector<Polynomial> columns = multipliers_;
    add_products(columns, atoms, multipliers_);
    Polynomial power = 1;
    for (std::size_t count = 0; count < degree; ++count) {
      add_products(columns, {power = power * rounds_}, multipliers_);
    }
    add_products(columns, {degree == 0 ? 1 : rounds_}, atoms);
    std::vector<Polynomial> targets = unsolved(body_, guess_);
    std::erase_if(targets, [&](const Polynomial& each) {
      return only_gathering ? !gathers(each.atoms()[0], atoms[0].atoms()[0]->form)
                            : atoms.empty() && degree > 1 && is_divided(each.atoms()[0]);
    });
    if (targets.empty()) {
      return false;
    }
    const std::vector<Polynomial> found = relations(terms_, valuations_, columns, targets);
    bool any = false;
    for (std::size_t index = 0; index < found.size(); ++index) {
      any = (!found[index].is_zero() && adopt(targets[index].atoms()[0], found[index])) || any;
    }
    return any;
  }

  // A fraction becomes a quotient that is known to be exact.
  bool adopt(Term variable, const Polynomial& relation) {
    if (std::any_of(guess_.visits.begin(), guess_.visits.end(), [&](const Visit& visit) {
          return value_in(visit.valuation, relation).value_or(0) != 0;
        })) {
      return false;
    }
    const Polynomial scale = relation.slope(variable);
    Polynomial form = scale * meaning(variable) - relation;
    if (scale != 1) {
      Polynomial whole;
      for (const auto& [monomial, coefficient] : form.summands()) {
        const bool apart = coefficient % scale.constant() == 0 && monomial.degree() > 0 &&
                           !Polynomial(monomial).has(body_.rounds);
        whole += apart ? Polynomial(monomial, coefficient / scale.constant()) : 0;
      }
      const Polynomial rest = form - whole * scale;
      const bool falls = std::any_of(
          valuations_.begin(), valuations_.end(),
          [&](const Valuation& valuation) { return value_in(valuation, rest).value_or(0) < 0; });
      // One that has both signs has no quotient in natural numbers.
      if (falls &&
          std::any_of(valuations_.begin(), valuations_.end(), [&](const Valuation& valuation) {
            return value_in(valuation, rest).value_or(0) > 0;
          })) {
        return false;
      }
      const Polynomial quotient = applied(terms_, Form::quotient, {falls ? -rest : rest, scale});
      form = whole + (falls ? -quotient : quotient);
      add_new(guess_.invariants, is_zero(terms_, quotient * scale - (falls ? -rest : rest)));
    }
    guess_.forms.emplace_back(variable, form);
    return true;
  }

  Terms& terms_;
  const Evidence& evidence_;
  const Body& body_;
  Guess& guess_;
  const Polynomial rounds_ = meaning(body_.rounds);
  const std::vector<Valuation> valuations_ = sample(guess_.visits, kMostValuations);
  std::vector<Polynomial> multipliers_;
};

class Equations {
 public:
  Equations(const Evidence& evidence, Guess& guess)
      : factors(evidence.body.fixed),
        terms_(evidence.context.terms()),
        body_(evidence.body),
        guess_(guess),
        columns_(multipliers(body_, guess)) {
    factors.push_back(meaning(body_.rounds));
    add_products(columns_, {1, meaning(body_.rounds)}, factors);
  }

  std::vector<Polynomial> factors;  // The number of rounds, and the fixed values.

  void fit(const std::vector<Polynomial>& more, const std::vector<Polynomial>& targets) {
    std::vector<Polynomial> columns = columns_;
    columns.insert(columns.end(), more.begin(), more.end());
    for (const Polynomial& relation : relations(terms_, valuations_, columns, targets, true)) {
      const auto divides_it = [&](Term known) {
        return known->form == Form::equal && relation.over(comparison(known).value().gap);
      };
      if (!relation.is_zero() &&
          std::none_of(guess_.invariants.begin(), guess_.invariants.end(), divides_it)) {
        guess_.invariants.push_back(is_zero(terms_, relation));
      }
    }
  }

  // An atom that stays what it was, alone or with one of `values`.
  void fit_atoms(const std::vector<Polynomial>& atoms, const std::vector<Polynomial>& values) {
    for (const Polynomial& atom : atoms) {
      const Polynomial first = put(terms_, atom, body_.start());
      std::vector<Polynomial> more{first};
      add_products(more, {1, first}, values);
      std::vector<Polynomial> targets{atom};
      add_products(targets, {atom}, values);
      fit(more, targets);
    }
  }

 private:
  Terms& terms_;
  const Body& body_;
  Guess& guess_;
  const std::vector<Valuation> valuations_ = sample(guess_.visits, kMostValuations);
  std::vector<Polynomial> columns_;
};

}  // namespace

void fit_forms(const Evidence& evidence, Guess& guess) {
  Fitter fitter(evidence, guess);
  while (!guess.solves(evidence.body) && !guess.visits.empty() && fitter.find_some()) {
    solve_recurrences(evidence.body, guess);
  }
}

void fit_equations(const Evidence& evidence, Guess& guess) {
  const std::vector<Polynomial> variables = unsolved(evidence.body, guess);
  if (variables.empty()) {
    return;
  }
  Equations equations(evidence, guess);
  std::vector<Polynomial> products = variables;
  add_products(products, variables, equations.factors);
  add_products(products, variables, variables);
  equations.fit({}, products);
  std::vector<Polynomial> moving = variables;
  for (const auto& [variable, form] : guess.forms) {
    if (form.degree() == 1 && form.has(evidence.body.rounds)) {
      add_new(moving, form);
    }
  }
  std::vector<Polynomial> atoms = formula_atoms(evidence, moving);
  for (std::size_t second = 0; second < variables.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      add_new(atoms,
              applied(evidence.context.terms(), Form::gcd, {variables[first], variables[second]}));
    }
  }
  equations.fit_atoms(atoms, variables);
}

void fit_formula(const Evidence& evidence, Guess& guess) {
  const Body& body = evidence.body;
  std::vector<Polynomial> values;
  std::vector<Polynomial> moving{meaning(body.rounds)};
  for (const auto& [variable, form] : guess.forms) {
    if (!body.is_fixed(form)) {
      add_new(form.degree() == 1 && form.has(body.rounds) ? moving : values, form);
    }
  }
  std::vector<Polynomial> atoms = formula_atoms(evidence, moving);
  std::erase_if(atoms, [&](const Polynomial& atom) {
    const Form form = atom.atoms()[0]->form;
    return form == Form::minus || form == Form::choice || form == Form::least;
  });
  std::erase_if(
      atoms, [&](const Polynomial& atom) { return values.empty() && !atom.atoms()[0]->binds(1); });
  if (!atoms.empty()) {
    guess.visits = guess.visits.empty() ? simulate(body, evidence.context) : guess.visits;
    Equations(evidence, guess).fit_atoms(atoms, values);
  }
}

}  // namespace loops
