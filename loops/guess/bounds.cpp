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
constexpr Word kLateRound = 3;
constexpr std::size_t kMostBounds = 30;
constexpr std::size_t kMostWeighted = 4;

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

// A bound from the formula is there to say where the loop ends. One that only short runs meet is
// true by chance, and hard to prove.
bool is_met_late(const Polynomial& gap, const Body& body, const std::vector<Visit>& visits) {
  const auto is_late = [&](const Visit& visit) {
    return visit.valuation[body.rounds->slot()] >= kLateRound;
  };
  const std::optional<Word> least = least_value(gap, visits);
  const auto unknown = std::ranges::count_if(
      visits, [&](const Visit& visit) { return !value_in(visit.valuation, gap); });
  if (4 * unknown > std::ssize(visits)) {
    return false;
  }
  return std::ranges::none_of(visits, is_late) ||
         (least && std::abs(*least) <= kFurthestBound &&
          std::ranges::any_of(visits, [&](const Visit& visit) {
            return is_late(visit) && value_in(visit.valuation, gap) == least;
          }));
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
  const auto add_if_met = [&](const Polynomial& gap) {
    if (is_met_late(gap, body, guess.visits) || is_met_late(-gap, body, guess.visits)) {
      add(gap);
    }
  };
  for (const Polynomial& atom : formula_atoms(evidence, {})) {
    const Form form = atom.atoms()[0]->form;
    if (form == Form::least || form == Form::sqrt ||
        (form == Form::quotient && atom.atoms()[0]->parts[1]->form != Form::power)) {
      std::for_each(moving.begin(), moving.end(),
                    [&](const auto& each) { add_if_met(atom - each); });
    }
  }
  // A search with no end of its own may be sure to stop by some number at hand.
  for (const Polynomial& value : body.fixed) {
    if (guess.ends.empty() ||
        (!guess.ends[0].is_constant() && guess.ends[0].atoms()[0]->form == Form::least)) {
      add_if_met(value - rounds);
    }
  }
  // A search that stops at its result stays below it.
  for (const auto& [variable, form] : guess.forms) {
    if (std::ranges::none_of(form.atoms(), [&](Term atom) {
          return atom->binds(1) ||
                 (atom->form == Form::quotient && mentions(atom->parts[1], body.rounds));
        })) {
      add_new(moving, form);
    }
    if (form.size() == 1 && form.degree() == 1 && form.atoms()[0]->form == Form::quotient) {
      add(form);
    }
  }
  std::vector<Term> values = values_of(evidence.formula);
  std::erase_if(
      values, [](Term value) { return value->form == Form::sum || value->form == Form::product; });
  for (const Term value : values) {
    std::for_each(moving.begin(), moving.end(),
                  [&](const auto& each) { add_if_met(meaning(value) - each); });
  }
  std::erase_if(gaps, [](const Polynomial& gap) {
    return gap.size() == 1 && gap.atoms()[0]->form == Form::remainder;
  });
  return gaps;
}

// Where no gap falls in every round, one may fall in some rounds and another in the rest.
void add_weighted(const std::vector<Polynomial>& naturals, Guess& guess) {
  for (const Polynomial& major : naturals) {
    for (const Polynomial& minor : naturals) {
      const Polynomial sum = major * 2 + minor;
      if (guess.measures.size() < kMostWeighted && floor_if_falling(sum, guess.visits)) {
        guess.measures.push_back(sum);
      }
    }
  }
}

}  // namespace

void fit_bounds(const Evidence& evidence, Guess& guess) {
  Terms& terms = evidence.context.terms();
  std::vector<Polynomial> floored;
  std::vector<Polynomial> naturals;
  std::size_t count = 0;
  for (const Polynomial& gap : gaps_of(evidence, guess)) {
    const std::optional<Word> least = guess.visits.empty() ? 0 : least_value(gap, guess.visits);
    const bool bounded = least && std::abs(*least) <= kFurthestBound;
    if (bounded && !evident(not_negative(terms, gap - *least)) && ++count <= kMostBounds) {
      add_new(guess.invariants, not_negative(terms, gap - *least));
    }
    if (bounded && count <= kMostBounds) {
      naturals.push_back(gap - std::min<Word>(*least, 0));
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
  if (guess.measures.empty() && guess.ends.empty() && evidence.body.paths.size() > 1) {
    add_weighted(naturals, guess);
  }
  guess.measures.insert(guess.measures.end(), floored.begin(), floored.end());
}

}  // namespace loops
