#include "loops/wording.hpp"

#include <algorithm>

#include "algebra/arithmetic/prover.hpp"
#include "algebra/formulas.hpp"
#include "algebra/valuation.hpp"

namespace loops {
namespace {

constexpr std::uint64_t kWorkOnOneFact = 20'000;
constexpr int kTrialsOfOneFact = 200;

void add_parts(Term test, std::vector<Term>& conjuncts) {
  if (test->form == Form::conjunction) {
    add_parts(test->parts[0], conjuncts);
    add_parts(test->parts[1], conjuncts);
  } else if (test->form == Form::negation && test->parts[0]->form == Form::disjunction) {
    add_parts(opposite(test->parts[0]->parts[0]), conjuncts);
    add_parts(opposite(test->parts[0]->parts[1]), conjuncts);
  } else {
    const Term plain = tidy(test->form == Form::negation ? opposite(test->parts[0]) : test);
    const bool none = plain->form == Form::at_most && meaning(plain->parts[1]).is_zero();
    add_new(conjuncts, none ? equal(plain->parts[0], plain->parts[1]) : plain);
  }
}

}  // namespace

Wording::Wording(Terms& terms, std::vector<std::string> letters, std::size_t unknowns)
    : terms_(terms),
      letters_(letters.size()),
      unknowns_(std::max(unknowns, letters_)),
      names_(std::move(letters)) {
  names_.resize(unknowns_);
}

Term Wording::fresh() {
  names_.emplace_back();
  return terms_.variable(names_.size() - 1);
}

Term Wording::solve(const Polynomial& value, bool alone) {
  const Polynomial known = restated(value);
  Term unknown = nullptr;
  for (const Term atom : known.atoms()) {
    const Polynomial slope = known.slope(atom);
    const Polynomial rest = known - slope * meaning(atom);
    if (atom->form == kVariable && atom->slot() >= letters_ && atom->slot() < unknowns_ &&
        (slope == 1 || (slope == -1 && !alone)) &&
        (alone ? rest.is_constant() : !mentions(rest, atom)) &&
        (unknown == nullptr || atom->slot() > unknown->slot())) {
      unknown = atom;
    }
  }
  if (unknown == nullptr) {
    return nullptr;
  }
  const Term variable = fresh();
  const Values one{
      {unknown, meaning(unknown) + known.slope(unknown) * (meaning(variable) - known)}};
  for (auto& [each, solution] : solved_) {
    solution = put(terms_, solution, one);
  }
  solved_.push_back(one[0]);
  return variable;
}

// An input may have the letter that a variable has as its name.
void Wording::name(Term variable, const std::string& its_name) {
  std::replace(names_.begin(), names_.begin() + static_cast<std::ptrdiff_t>(letters_), its_name,
               "first(" + its_name + ')');
  names_[variable->slot()] = its_name;
}

bool Wording::is_named(Term variable) const {
  return !names_[variable->slot()].empty();
}

std::string Wording::give_letter(Term variable) {
  std::string letter = "k";
  for (int count = 1; std::ranges::find(names_, letter) != names_.end(); ++count) {
    letter = 'k' + std::to_string(count);
  }
  return names_[variable->slot()] = letter;
}

Polynomial Wording::restated(const Polynomial& value) const {
  return put(terms_, value, solved_);
}

Term Wording::restated(Term test) const {
  return put(test, solved_);
}

std::string Wording::text(Term term) const {
  return urm::to_string(to_formula(term, names_));
}

Term imported(Terms& terms, Term term) {
  std::vector<Term> parts = term->parts;
  for (Term& part : parts) {
    part = imported(terms, part);
  }
  return terms.make(term->form, std::move(parts), term->number);
}

Polynomial imported(Terms& terms, const Polynomial& value) {
  return evaluated<Polynomial>(value, [&](Term atom) { return meaning(imported(terms, atom)); });
}

bool follows(const std::vector<Term>& facts, Term goal) {
  Valuation valuation(goal->variables);
  for (const Term fact : facts) {
    valuation.resize(std::max(valuation.size(), fact->variables));
  }
  Dice dice;
  for (int trial = 0; trial < kTrialsOfOneFact; ++trial) {
    std::ranges::generate(valuation, [&] { return dice.roll(1 + trial % 5); });
    if (fails_in(valuation, goal) &&
        std::ranges::all_of(facts, [&](Term fact) { return holds_in(valuation, fact); })) {
      return false;
    }
  }
  bool proved = false;
  goal->terms->budget.attempt(kWorkOnOneFact,
                              [&] { proved = Prover(*goal->terms).prove(facts, goal) != nullptr; });
  return proved;
}

std::vector<Term> plainly(const std::vector<Term>& tests, const std::vector<Term>& given) {
  std::vector<Term> kept;
  for (const Term test : tests) {
    add_parts(test, kept);
  }
  for (std::size_t at = kept.size(); at-- > 0;) {
    std::vector<Term> others = kept;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(at));
    const std::size_t own = others.size();
    others.insert(others.end(), given.begin(), given.end());
    if (evident(kept[at]) == true || follows(others, kept[at])) {
      others.resize(own);
      kept = std::move(others);
    }
  }
  return kept;
}

}  // namespace loops
