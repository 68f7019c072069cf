// Inequalities that fit a loop's visits, and what falls from each visit to the next.
//
// The candidates are the gaps that the guards compare, and differences of counters. If x - R3 is 5,
// 4, ..., 0 in one run and 2, 1, 0 in another, then x - R3 >= 0 is guessed, and x - R3 as a
// measure.
#include "loops/guess/vocabulary.hpp"

namespace loops {
namespace {

// A bound further from 0 than this is taken for an accident of the valuations.
constexpr Word kFurthestBound = 3;
constexpr std::size_t kMostBounds = 30;

std::optional<Word> least_value(const Polynomial& gap, const std::vector<Visit>& visits) {
  std::optional<Word> least;
  for (const Visit& visit : visits) {
    const std::optional<Word> value = value_in(visit.valuation, gap);
    least = value && (!least || *value < *least) ? value : least;
    if (least && *least < -kFurthestBound) {
      break;
    }
  }
  return least;
}

// Its least value before a round, if it falls in every one.
std::optional<Word> floor_if_falling(const Polynomial& gap, const std::vector<Visit>& visits) {
  Word least = 1;
  for (std::size_t index = 0; index < visits.size(); ++index) {
    const auto before = visits[index].path ? value_in(visits[index].valuation, gap) : std::nullopt;
    const auto later = before ? value_in(visits[index + 1].valuation, gap) : std::nullopt;
    if (later && *later >= *before) {
      return std::nullopt;
    }
    least = std::min(least, before.value_or(least));
  }
  return least;
}

// The numbers at the ends of a formula's `if`s.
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

std::vector<Polynomial> gaps_of(const Evidence& evidence, const Guess& guess) {
  Terms& terms = evidence.context.terms();
  const Body& body = evidence.body;
  const Polynomial& rounds = meaning(body.rounds);
  std::vector<Polynomial> gaps;
  const auto add = [&](const Polynomial& gap) {
    if (!body.is_fixed(gap) && variables_of(gap) <= body.variables) {
      add_new(gaps, gap - gap.constant());
      add_new(gaps, gap.constant() - gap);
    }
  };
  for (const std::vector<Branch>* paths : {&body.paths, &body.exits}) {
    for (const Branch& path : *paths) {
      for (const Term guard : path.guards) {
        const std::optional<Comparison> compared = comparison(put(guard, guess.forms));
        add(compared ? compared->gap : 0);
        // As it was in the round before.
        if (compared && paths == &body.paths &&
            variables_of(compared->gap) <= body.rounds->variables) {
          add(put(terms, compared->gap, {{body.rounds, rounds - 1}}));
        }
      }
    }
  }
  std::vector<Polynomial> moving{rounds};
  Polynomial total;
  for (const auto& [variable, first] : body.counters) {
    if (!guess.has_form(variable)) {
      const Polynomial& self = meaning(variable);
      for (const Polynomial& gap :
           {self, first - self, first - self - rounds, self - first - rounds}) {
        add(gap);
      }
      std::for_each(moving.begin(), moving.end(), [&](const auto& other) { add(self - other); });
      moving.push_back(self);
      total += self;
    }
  }
  add(total);
  for (const Polynomial& atom : formula_atoms(evidence, {})) {
    const Form form = atom.atoms()[0]->form;
    if (form == Form::least || form == Form::sqrt || form == Form::quotient) {
      std::for_each(moving.begin(), moving.end(), [&](const auto& each) { add(atom - each); });
    }
  }
  // A search that stops at its result stays below it.
  for (const auto& [variable, form] : guess.forms) {
    add_new(moving, form);
  }
  for (const Term value : values_of(evidence.formula)) {
    std::for_each(moving.begin(), moving.end(),
                  [&](const auto& each) { add(meaning(value) - each); });
  }
  std::erase_if(gaps, [](const Polynomial& gap) {
    return gap.size() == 1 && gap.atoms()[0]->form == Form::remainder;
  });
  return gaps;
}

}  // namespace

void fit_bounds(const Evidence& evidence, Guess& guess) {
  Terms& terms = evidence.context.terms();
  std::vector<Polynomial> floored;
  std::size_t count = 0;
  for (const Polynomial& gap : gaps_of(evidence, guess)) {
    const std::optional<Word> least = guess.visits.empty() ? 0 : least_value(gap, guess.visits);
    const bool bounded = least && std::abs(*least) <= kFurthestBound;
    if (bounded && !evident(not_negative(terms, gap - *least)) && ++count <= kMostBounds) {
      add_new(guess.invariants, not_negative(terms, gap - *least));
    }
    if (const auto floor = gap.positive().is_zero() && !bounded
                               ? std::nullopt
                               : floor_if_falling(gap, guess.visits)) {
      if (bounded) {
        guess.measures.push_back(gap - std::min<Word>(*least, 0));
      }
      if (*floor >= -kFurthestBound && !gap.is_natural()) {
        floored.push_back(meaning(term_of(terms, gap - *floor + 1)));
      }
    }
  }
  guess.measures.insert(guess.measures.end(), floored.begin(), floored.end());
}

}  // namespace loops
