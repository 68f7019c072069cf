#include "algebra/normal.hpp"

#include <algorithm>

#include "algebra/valuation.hpp"

namespace algebra {
namespace {

// A power with a larger exponent stays an atom.
constexpr unsigned long kLargestExponent = 4;

Polynomial read(Term term) {
  switch (term->form) {
    case Form::number:
      return term->parts.empty() ? term->number : meaning(term->parts[0]) + term->number;
    case Form::plus:
      return meaning(term->parts[0]) + meaning(term->parts[1]);
    case Form::times:
      return meaning(term->parts[0]) * meaning(term->parts[1]);
    default:
      return Polynomial(Monomial(term));
  }
}

Term product_of(Terms& terms, const Polynomial::Summand& summand) {
  Term product = summand.coefficient == 1 ? nullptr : terms.number(summand.coefficient);
  const std::span<const Term> atoms = summand.monomial.atoms();
  for (auto atom = atoms.rbegin(); atom != atoms.rend(); ++atom) {
    product = product == nullptr ? *atom : make(Form::times, product, *atom);
  }
  return product;
}

// What an atom comes to, if its arguments make that plain.
std::optional<Polynomial> simplified(Term atom) {
  if (atom->variables == 0 && atom->loose == 0 && atom->form != Form::power) {
    if (const std::optional<Word> known = value_in({}, atom); known && *known < 1000) {
      return Polynomial(*known);
    }
  }
  if (atom->form == Form::choice) {
    const std::optional<bool> way = evident(atom->parts[0]);
    return way ? std::optional(meaning(atom->parts[*way ? 1 : 2])) : std::nullopt;
  }
  if (atom->parts.size() != 2 || atom->binds(1)) {
    return std::nullopt;
  }
  const Polynomial& left = meaning(atom->parts[0]);
  const Polynomial& right = meaning(atom->parts[1]);
  const bool divides = atom->form == Form::quotient;
  if (atom->form == Form::minus) {
    const Polynomial gap = left - right;
    return gap.is_natural()      ? gap
           : (-gap).is_natural() ? Polynomial()
                                 : std::optional<Polynomial>();
  }
  if ((divides || atom->form == Form::remainder) && right.is_constant()) {
    if (right.is_zero()) {
      return divides ? Polynomial() : left;
    }
    if (left.content() % right.constant() == 0) {
      return divides ? left.floored(right.constant())
                     : mpz_class(left.constant() % right.constant());
    }
  }
  if (atom->form == Form::power && right.is_constant() && right.constant() <= kLargestExponent) {
    Polynomial power = 1;
    for (unsigned long count = right.constant().get_ui(); count > 0; --count) {
      power = power * left;
    }
    return power;
  }
  return std::nullopt;
}

Polynomial put_in_atom(Term atom, const Values& values) {
  for (const auto& [variable, value] : values) {
    if (variable == atom) {
      return value;
    }
  }
  Terms& terms = *atom->terms;
  if (atom->form == Form::minus) {
    const Polynomial gap = meaning(atom->parts[0]) - meaning(atom->parts[1]);
    const Polynomial moved = put(terms, gap, values);
    return (-moved).is_natural() ? Polynomial() : meaning(term_of(terms, moved));
  }
  // What mentions an index keeps its shape, since only induction could show another to be equal.
  const Term moved = rewrite(atom, [&](Term part, std::size_t binders) {
    const bool stays = part == atom || part->loose > 0 || (binders > 0 && part->is_test());
    return stays ? nullptr : put(part, values);
  });
  return simplified(moved).value_or(meaning(moved));
}

}  // namespace

const Polynomial& meaning(Term number) {
  if (!number->meaning) {
    number->meaning = read(number);
    number->terms->budget.charge(number->meaning->size());
  }
  return *number->meaning;
}

Term term_of(Terms& terms, const Polynomial& value) {
  if (!value.is_natural()) {
    return make(Form::minus, term_of(terms, value.positive()), term_of(terms, value.negative()));
  }
  Term sum = nullptr;
  for (auto each = value.summands().rbegin(); each != value.summands().rend(); ++each) {
    if (each->monomial.degree() > 0) {
      const Term product = product_of(terms, *each);
      sum = sum == nullptr ? product : make(Form::plus, sum, product);
    }
  }
  return sum == nullptr ? terms.number(value.constant()) : after(sum, value.constant());
}

Term is_zero(Terms& terms, const Polynomial& gap) {
  const bool rises = gap.is_zero() || gap.summands()[0].coefficient > 0;
  const Term left = term_of(terms, gap.positive());
  const Term right = term_of(terms, gap.negative());
  return rises ? equal(left, right) : equal(right, left);
}

Term not_negative(Terms& terms, const Polynomial& gap) {
  return at_most(term_of(terms, gap.negative()), term_of(terms, gap.positive()));
}

std::optional<Comparison> comparison(Term test) {
  using Kind = Comparison::Kind;
  test = unfold(test);
  if (test->form == Form::equal || test->form == Form::at_most) {
    return Comparison{test->form == Form::equal ? Kind::zero : Kind::not_negative,
                      meaning(test->parts[1]) - meaning(test->parts[0])};
  }
  const std::optional<Comparison> inner =
      test->form == Form::negation ? comparison(test->parts[0]) : std::nullopt;
  if (!inner) {
    return std::nullopt;
  }
  return inner->kind == Kind::not_negative
             ? Comparison{Kind::not_negative, -inner->gap - 1}
             : Comparison{inner->kind == Kind::zero ? Kind::not_zero : Kind::zero, inner->gap};
}

Term opposite(Term test) {
  return test->form == Form::negation ? test->parts[0] : normal(negation(test));
}

std::optional<bool> evident(Term test) {
  const std::optional<Comparison> compared = comparison(test);
  if (!compared) {
    return std::nullopt;
  }
  const auto& [kind, gap] = *compared;
  const bool below = gap.constant() < 0 && (-gap).is_natural();
  if (kind == Comparison::Kind::not_negative) {
    return gap.is_natural() || below ? std::optional(!below) : std::nullopt;
  }
  if (gap.is_zero() || below || (gap.constant() > 0 && gap.is_natural())) {
    return gap.is_zero() == (kind == Comparison::Kind::zero);
  }
  return std::nullopt;
}

Term normal(Term term) {
  return put(term, {});
}

Polynomial applied(Terms& terms, Form form, const std::vector<Polynomial>& arguments) {
  std::vector<Term> parts;
  parts.reserve(arguments.size());
  for (const Polynomial& argument : arguments) {
    parts.push_back(term_of(terms, argument));
  }
  const Term atom = terms.make(form, parts);
  return simplified(atom).value_or(meaning(atom));
}

Polynomial put(Terms& terms, const Polynomial& polynomial, const Values& values) {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : polynomial.summands()) {
    Polynomial product = coefficient;
    for (const Term atom : monomial.atoms()) {
      product = product * put_in_atom(atom, values);
    }
    terms.budget.charge(2 + product.size() + sum.size());
    sum += product;
  }
  return sum;
}

Term put(Term term, const Values& values) {
  Terms& terms = *term->terms;
  if (!term->is_test()) {
    return term_of(terms, put(terms, meaning(term), values));
  }
  if (const std::optional<Comparison> compared = comparison(term)) {
    const Polynomial gap = put(terms, compared->gap, values);
    return compared->kind == Comparison::Kind::not_negative ? not_negative(terms, gap)
           : compared->kind == Comparison::Kind::zero       ? is_zero(terms, gap)
                                                            : negation(is_zero(terms, gap));
  }
  std::vector<Term> parts = term->parts;
  for (Term& part : parts) {
    part = put(part, values);
  }
  return terms.make(term->form, parts);
}

std::size_t variables_of(const Polynomial& polynomial) {
  std::size_t count = 0;
  for (const Polynomial::Summand& each : polynomial.summands()) {
    for (const Term atom : each.monomial.atoms()) {
      count = std::max(count, atom->variables);
    }
  }
  return count;
}

bool mentions(const Polynomial& polynomial, Term part) {
  const std::vector<Term> atoms = polynomial.atoms();
  return std::any_of(atoms.begin(), atoms.end(), [&](Term atom) { return mentions(atom, part); });
}

}  // namespace algebra
