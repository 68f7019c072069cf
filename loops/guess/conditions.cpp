// Invariants that are neither polynomial equations nor bounds. Each is kept if it fits all visits.
//
// A loop that halves x for as long as it is even keeps x = 2 ^ k * (x / 2 ^ k). A counter that goes
// back to 0 at y stays congruent to one that goes on. A flag that is raised at the first divisor L
// is 0 for as long as k <= L, and 1 from then on.
#include "loops/guess/vocabulary.hpp"

namespace loops {
namespace {

constexpr Word kFurthestThreshold = 2;

bool offer(Term test, Guess& guess) {
  const bool fits =
      !guess.visits.empty() && std::ranges::none_of(guess.visits, [&](const Visit& visit) {
        return fails_in(visit.valuation, test);
      });
  return fits && add_new(guess.invariants, test);
}

// The counters that no form or equation speaks of.
std::vector<Term> loose_counters(const Body& body, const Guess& guess) {
  std::vector<Term> loose;
  for (const Counter& counter : body.counters) {
    if (!guess.has_form(counter.variable) && std::ranges::none_of(guess.invariants, [&](Term each) {
          return each->form == Form::equal && mentions(each, counter.variable);
        })) {
      loose.push_back(counter.variable);
    }
  }
  return loose;
}

// The fixed values at which some path treats the counter apart.
std::vector<Term> moduli_of(Term counter, const Body& body) {
  std::vector<Term> moduli;
  for (const Branch& path : body.paths) {
    for (const Term guard : path.guards) {
      const Polynomial gap = guard->form == Form::equal ? comparison(guard).value().gap : 0;
      const Polynomial value = meaning(counter) - gap * gap.slope(counter);
      if (body.is_fixed(value) && value.is_natural() && !value.is_zero() && value != 1) {
        add_new(moduli, term_of(*counter->terms, value));
      }
    }
  }
  return moduli;
}

// `counter` is one of `values` from some round near `threshold` on, or else up to such a round.
void add_threshold(Term counter, const Polynomial& threshold, const std::vector<Term>& values,
                   bool from, const Body& body, Guess& guess) {
  for (Word offset = -kFurthestThreshold; offset <= kFurthestThreshold + 1; ++offset) {
    const Polynomial past = meaning(body.rounds) - threshold - (from ? offset : 1 - offset);
    const Term outside = not_negative(*counter->terms, from ? -past - 1 : past);
    const auto inside = [&](const Visit& visit) { return fails_in(visit.valuation, outside); };
    if (std::ranges::any_of(guess.visits, inside) && std::ranges::any_of(values, [&](Term value) {
          return offer(either(outside, equal(counter, value)), guess);
        })) {
      return;
    }
  }
}

}  // namespace

void fit_remainders(const Evidence& evidence, Guess& guess) {
  const Body& body = evidence.body;
  for (const auto& [variable, form] : guess.forms) {
    for (const Term atom : form.atoms()) {
      if (atom->form == Form::quotient && !body.is_fixed(meaning(atom->parts[1]))) {
        offer(is_zero(*atom->terms,
                      meaning(atom) * meaning(atom->parts[1]) - meaning(atom->parts[0])),
              guess);
      }
    }
  }
  const std::vector<Term> loose = loose_counters(body, guess);
  for (const Term counter : loose) {
    for (const Term modulus : moduli_of(counter, body)) {
      for (const Term other : loose) {
        if (other != counter) {
          offer(
              equal(make(Form::remainder, counter, modulus), make(Form::remainder, other, modulus)),
              guess);
        }
      }
    }
  }
}

void fit_thresholds(const Evidence& evidence, Guess& guess) {
  Terms& terms = evidence.context.terms();
  std::vector<Term> values{terms.number(0), terms.number(1)};
  std::vector<Polynomial> thresholds;
  for (const Polynomial& atom : formula_atoms(evidence, {})) {
    if (const Term each = atom.atoms()[0]; each->form == Form::least || each->form == Form::gcd ||
                                           each->form == Form::sqrt ||
                                           each->form == Form::quotient) {
      thresholds.push_back(atom);
      values.push_back(each);
    }
  }
  for (const auto& [counter, first] : evidence.body.counters) {
    for (const Polynomial& threshold :
         guess.has_form(counter) ? std::vector<Polynomial>() : thresholds) {
      for (const bool from : {true, false}) {
        add_threshold(counter, threshold, values, from, evidence.body, guess);
      }
    }
  }
}

}  // namespace loops
