#include "algebra/arithmetic/splits.hpp"

#include <algorithm>

namespace algebra {
namespace {

constexpr long kMostValues = 9;

mpq_class value_of(const Polynomial& polynomial, const Situation& known, const Simplex& values) {
  return values.value(known.system.reduced(polynomial));
}

// A fraction can leave both a test and its negation unmet.
bool meets(Term test, bool wanted, const Situation& known, const Simplex& values) {
  const std::vector<Term>& parts = test->parts;
  if (const std::optional<Comparison> compared = comparison(test)) {
    const mpq_class gap = value_of(compared->gap, known, values);
    if (compared->kind == Comparison::Kind::not_negative) {
      return wanted ? gap >= 0 : gap <= -1;
    }
    return wanted == (compared->kind == Comparison::Kind::zero) ? gap == 0 : abs(gap) >= 1;
  }
  if (test->form == Form::negation) {
    return meets(parts[0], !wanted, known, values);
  }
  const bool needs_both = wanted == (test->form == Form::conjunction);
  return meets(parts[0], wanted, known, values) == needs_both
             ? meets(parts[1], wanted, known, values)
             : !needs_both;
}

Terms& terms_of(const Polynomial& polynomial) {
  return *polynomial.summands()[0].monomial.atoms()[0]->terms;
}

// `gap >= 0` in lowest terms, unless it is settled.
Term open_question(const Polynomial& gap, const Situation& known) {
  if (gap.is_constant()) {
    return nullptr;
  }
  const Polynomial least = gap.floored(gap.content());
  const Polynomial other = -least - 1;
  const auto implied = [&](const System::Shared& row) {
    return (least - row->gap).is_natural() || (other - row->gap).is_natural();
  };
  const Term test = not_negative(terms_of(gap), least);
  const bool settled = evident(test) || known.knows_either_way(test) ||
                       std::any_of(known.system.rows().begin(), known.system.rows().end(), implied);
  return settled ? nullptr : test;
}

// The first two arguments that are equal at the values but not in the system, if all are equal
// there.
Term open_equation(const std::vector<Term>& ours, const std::vector<Term>& theirs,
                   const Situation& known, const Simplex& values) {
  Term equation = nullptr;
  for (std::size_t place = 0; place < ours.size(); ++place) {
    const Polynomial gap = known.system.reduced(meaning(ours[place]) - meaning(theirs[place]));
    if (values.value(gap) != 0) {
      return nullptr;
    }
    if (equation == nullptr && !gap.is_zero()) {
      equation = is_zero(*ours[place]->terms, gap);
    }
  }
  return equation == nullptr || known.knows_either_way(equation) ? nullptr : equation;
}

// a / b - c, for each atom c that some row multiplies by an atom of b.
std::vector<Polynomial> rival_quotients(const Situation& known) {
  std::vector<Polynomial> gaps;
  for (const Application& each : known.applications) {
    const std::vector<Term> divisor =
        each.atom->form == Form::quotient
            ? known.system.reduced(meaning(each.atom->parts[1])).atoms()
            : std::vector<Term>();
    for (const System::Shared& row :
         divisor.size() == 1 ? std::span(known.system.rows()) : std::span<const System::Shared>()) {
      const Polynomial factor = row->gap.slope(divisor[0]);
      for (const auto& [monomial, coefficient] : factor.summands()) {
        if (monomial.degree() == 1 && monomial.atoms()[0]->form != kVariable) {
          add_new(gaps, known.system.reduced(meaning(each.atom)) - Polynomial(monomial));
        }
      }
    }
  }
  return gaps;
}

// a - b, for two atoms that the rows have the squares of, and for two searches.
std::vector<Polynomial> rival_roots(const Situation& known) {
  std::vector<Polynomial> squared;
  for (const System::Shared& row : known.system.rows()) {
    for (const Polynomial::Summand& each : row->gap.summands()) {
      if (each.monomial.degree() > 1 &&
          each.monomial.atoms().front() == each.monomial.atoms().back()) {
        add_new(squared, meaning(each.monomial.atoms().front()));
      }
    }
  }
  std::vector<Polynomial> searches;
  for (const Application& each : known.applications) {
    if (each.atom->form == Form::least) {
      add_new(searches, known.system.reduced(meaning(each.atom)));
    }
  }
  std::vector<Polynomial> gaps;
  const auto is_small = [](const Polynomial& each) {
    return each.atoms()[0]->form == Form::remainder;
  };
  std::erase_if(squared, is_small);
  for (const std::vector<Polynomial>& rivals : {squared, searches}) {
    for (std::size_t second = 0; second < rivals.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first) {
        add_new(gaps, rivals[second] - rivals[first]);
      }
    }
  }
  return gaps;
}

// What is left of a row without its constant, and the atoms that all its products share.
Polynomial cofactor(const Polynomial& gap) {
  Polynomial rest = gap - gap.constant();
  for (const Term atom : rest.atoms()) {
    while (rest.degree() > 1 && rest.slope(atom) * meaning(atom) == rest) {
      rest = rest.slope(atom);
    }
  }
  return rest;
}

bool defined_by_cases(Term atom) {
  return atom->form == Form::minus || atom->form == Form::choice || atom->form == Form::min ||
         atom->form == Form::max;
}

}  // namespace

bool fits(Term test, const Situation& known, const Simplex& values) {
  return meets(test, true, known, values);
}

std::optional<std::size_t> broken_clause(const Situation& known, const Simplex& values,
                                         bool newest) {
  for (std::size_t count = 0; count < known.clauses.size(); ++count) {
    const std::size_t position = newest ? known.clauses.size() - 1 - count : count;
    if (!fits(known.clauses[position]->claim, known, values)) {
      return position;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> plain_clause(const Situation& known) {
  for (std::size_t position = 0; position < known.clauses.size(); ++position) {
    const Term claim = known.clauses[position]->claim;
    if (claim->form == Form::disjunction && evident(claim->parts[0]) == false) {
      return position;
    }
  }
  return std::nullopt;
}

Term rounded_row(const Situation& known, const Simplex& values) {
  for (const System::Shared& row : known.system.rows()) {
    if (const mpz_class content = row->gap.content(); content > 1) {
      if (const Polynomial least = row->gap.floored(content); values.value(least) < 0) {
        return not_negative(terms_of(least), least);
      }
    }
  }
  return nullptr;
}

Term equal_arguments(const Situation& known, const Simplex& values, bool linear) {
  const std::vector<Application>& all = known.applications;
  std::vector<mpq_class> results;
  results.reserve(all.size());
  for (const Application& each : all) {
    results.push_back(value_of(meaning(each.atom), known, values));
  }
  for (std::size_t second = 0; second < all.size(); ++second) {
    const Term atom = all[second].atom;
    for (std::size_t first = 0; first < second && !defined_by_cases(atom); ++first) {
      if (all[first].shape == all[second].shape && results[first] != results[second]) {
        const Term test = open_equation(all[first].arguments, all[second].arguments, known, values);
        if (test != nullptr && (!linear || comparison(test).value().gap.degree() == 1)) {
          return test;
        }
      }
    }
  }
  // The same against the cases that a recursion starts from.
  for (const Application& each : all) {
    const std::optional<std::size_t> counter = each.counter();
    for (long start = 0; counter && start <= (each.atom->form == Form::fib ? 1 : 0); ++start) {
      if (const Term test = open_equation({each.arguments[*counter]},
                                          {each.atom->terms->number(start)}, known, values)) {
        return test;
      }
    }
  }
  return nullptr;
}

Term small_factor(const Situation& known) {
  const std::vector<System::Shared>& rows = known.system.rows();
  for (const System::Shared& bound : rows) {
    const Polynomial& gap = bound->gap;
    if (gap.size() != 2 || gap.degree() != 1 || gap.summands()[0].coefficient != -1 ||
        gap.constant() <= 0 || gap.constant() > kMostValues) {
      continue;
    }
    if (std::any_of(rows.begin(), rows.end(), [&](const System::Shared& row) {
          return !row->gap.slope(gap.atoms()[0]).is_constant();
        })) {
      return not_negative(terms_of(gap), gap - 1);
    }
  }
  return nullptr;
}

// Factors of both signs come first, since those are what two divisions by one number differ in.
Term sign_of_factor(const Situation& known, bool further) {
  std::vector<Polynomial> mixed;
  std::vector<Polynomial> atoms;
  for (const System::Shared& row : known.system.rows()) {
    for (const Polynomial::Summand& each : row->gap.summands()) {
      for (const Term atom :
           each.monomial.atoms().first(each.monomial.degree() > 1 ? each.monomial.degree() : 0)) {
        const Polynomial factor = row->gap.slope(atom);
        if (!factor.is_natural() && !(-factor).is_natural()) {
          add_new(mixed, factor);
        }
        add_new(atoms, meaning(atom));
      }
    }
  }
  const auto rank = [](const Polynomial& factor) {
    const Polynomial varying = factor - factor.constant();
    return std::pair(varying.is_natural() || (-varying).is_natural(), factor.degree());
  };
  std::stable_sort(mixed.begin(), mixed.end(),
                   [&](const Polynomial& a, const Polynomial& b) { return rank(a) < rank(b); });
  if (further) {
    const std::vector<Polynomial> roots = rival_roots(known);
    const std::vector<Polynomial> gaps = rival_quotients(known);
    mixed.insert(std::ranges::find_if(mixed,
                                      [&](const Polynomial& each) {
                                        return rank(each) > std::pair(false, std::size_t{1});
                                      }),
                 gaps.begin(), gaps.end());
    mixed.insert(mixed.begin(), roots.begin(), roots.end());
  }
  mixed.insert(mixed.end(), atoms.begin(), atoms.end());
  for (const Polynomial& factor : mixed) {
    for (const long floor : {0, 1}) {
      if (const Term test = open_question(factor - floor, known)) {
        return test;
      }
    }
  }
  return nullptr;
}

Term common_factor(const Situation& known) {
  for (const System::Shared& row : known.system.rows()) {
    const Polynomial rest = cofactor(row->gap);
    const Polynomial varying = rest - rest.constant();
    if (rest.degree() != 1 || row->gap.degree() == 1 || varying.is_natural() ||
        (-varying).is_natural()) {
      continue;
    }
    for (const long floor : {0, 1}) {
      if (const Term test = open_question(rest - floor, known)) {
        return test;
      }
    }
  }
  return nullptr;
}

Term slack(const Situation& known) {
  const std::vector<System::Shared>& rows = known.system.rows();
  const auto in_product = [&](Term atom) {
    return std::ranges::any_of(
        rows, [&](const System::Shared& row) { return !row->gap.slope(atom).is_constant(); });
  };
  for (const System::Shared& row : rows) {
    const Polynomial gap = row->gap - row->gap.constant();
    if (gap.degree() == 1 && gap.size() == 2 &&
        gap.summands()[0].coefficient * gap.summands()[1].coefficient == -1 &&
        row->gap.constant() <= 0 && std::ranges::all_of(gap.atoms(), in_product)) {
      return term_of(terms_of(gap), gap);
    }
  }
  return nullptr;
}

Term cut(const Simplex& values) {
  std::optional<Polynomial> best;
  mpz_class lightest;
  for (const Polynomial& each : values.cuts()) {
    if (each.is_constant()) {
      continue;
    }
    Polynomial least = each.floored(each.content());
    mpz_class weight = 0;
    for (const Polynomial::Summand& summand : least.summands()) {
      weight += summand.monomial.degree() * abs(summand.coefficient);
    }
    if (!best || weight < lightest) {
      best = std::move(least);
      lightest = weight;
    }
  }
  return best ? not_negative(terms_of(*best), *best) : nullptr;
}

std::vector<Term> indices_below(Term atom, const Situation& known, const Simplex& values) {
  std::vector<Term> indices;
  if (atom->form != Form::least) {
    return indices;
  }
  const Polynomial least = known.system.reduced(meaning(atom));
  const auto offer = [&](const Polynomial& index) {
    if (index.degree() <= 1 && index.size() <= 2 && index.is_natural() &&
        values.value(least - index) > 0) {
      add_new(indices, term_of(*atom->terms, index));
    }
  };
  offer(least - 1);
  for (const Application& other : known.applications) {
    if (other.atom->form == Form::least) {
      offer(known.system.reduced(meaning(other.atom)));
    }
  }
  for (const System::Shared& row : known.system.rows()) {
    offer(least - row->gap);
    offer(least - row->gap - 1);
  }
  return indices;
}

}  // namespace algebra
