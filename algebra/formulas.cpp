#include "algebra/formulas.hpp"

#include <algorithm>

#include "algebra/valuation.hpp"

namespace algebra {
namespace {

using urm::Formula;

constexpr int kComparisons = 48;

Term read(Terms& terms, const Formula& formula, const std::function<Term(const Formula&)>& leaf,
          std::vector<std::string>& indices) {
  if (formula.form == Form::letter || formula.form == Form::holder) {
    const auto index = std::find(indices.rbegin(), indices.rend(), formula.name);
    return index == indices.rend() || formula.form == Form::holder
               ? leaf(formula)
               : terms.make(kIndex, {}, index - indices.rbegin());
  }
  std::vector<Term> parts;
  for (const Formula& part : formula.parts) {
    const std::size_t outside = indices.size();
    if (parts.size() == 1 && urm::binds(formula.form)) {
      indices.push_back(formula.name);
    }
    parts.push_back(read(terms, part, leaf, indices));
    indices.resize(outside);
  }
  return formula.form == Form::carried ? parts[1]
                                       : terms.make(formula.form, std::move(parts), formula.number);
}

std::string index_name(const std::vector<std::string>& taken) {
  for (std::size_t count = 0;; ++count) {
    std::string name = count < 4 ? std::string(1, "ijkn"[count]) : 'i' + std::to_string(count);
    if (std::find(taken.begin(), taken.end(), name) == taken.end()) {
      return name;
    }
  }
}

// The indices in scope are at the end of `names`.
Formula write(Term term, std::vector<std::string>& names) {
  if (term->form == kVariable || term->form == kIndex) {
    return {Form::letter,
            {},
            0,
            names.at(term->form == kIndex ? names.size() - 1 - term->slot() : term->slot())};
  }
  if (term->form == Form::number && !term->parts.empty()) {
    return {Form::plus, {write(term->parts[0], names), {Form::number, {}, term->number}}};
  }
  Formula formula{term->form, {}, term->number};
  for (const Term part : term->parts) {
    const std::size_t outside = names.size();
    if (term->binds(formula.parts.size())) {
      names.push_back(formula.name = index_name(names));
    }
    if (term->binders(formula.parts.size()) == 2) {
      names.push_back(index_name(names));
      formula.parts.push_back({Form::carried, {{}, write(part, names)}, 0, names.back()});
    } else {
      formula.parts.push_back(write(part, names));
    }
    names.resize(outside);
  }
  return formula;
}

Term joined(Form form, Term left, Term right) {
  return left == nullptr ? right : make(form, left, right);
}

// Inputs stand in their order, before all else.
std::size_t rank(Term atom) {
  return atom->form == kVariable ? atom->slot() : atom->serial + (std::size_t{1} << 32U);
}

std::vector<Term> in_order(const Monomial& monomial) {
  std::vector<Term> atoms(monomial.atoms().begin(), monomial.atoms().end());
  std::sort(atoms.begin(), atoms.end(), [](Term a, Term b) { return rank(a) < rank(b); });
  return atoms;
}

// Equal factors stand together. Three or more make a power, and so do two long ones.
Term product_of(Term product, const std::vector<Term>& factors) {
  for (auto factor = factors.begin(); factor != factors.end();) {
    const auto count = std::count(factor, factors.end(), *factor);
    const bool power = count > 2 || (count == 2 && (*factor)->size > 1);
    product = joined(Form::times, product,
                     power ? make(Form::power, *factor, (*factor)->terms->number(count)) : *factor);
    factor += power ? count : 1;
  }
  return product;
}

Term tidy_atom(Term atom) {
  if (atom->form == Form::minus) {
    const Polynomial gap = meaning(atom->parts[0]) - meaning(atom->parts[1]);
    if (!gap.positive().is_zero()) {
      return tidy(*atom->terms, gap);
    }
  }
  std::vector<Term> parts = atom->parts;
  for (Term& part : parts) {
    part = tidy(part);
  }
  return atom->terms->make(atom->form, parts, atom->number);
}

Term sum_of(Terms& terms, const Polynomial& natural) {
  std::vector<Polynomial::Summand> summands = natural.summands();
  std::stable_sort(summands.begin(), summands.end(), [](const auto& a, const auto& b) {
    const std::vector<Term> ours = in_order(a.monomial);
    const std::vector<Term> theirs = in_order(b.monomial);
    return ours.size() != theirs.size()
               ? ours.size() > theirs.size()
               : std::lexicographical_compare(ours.begin(), ours.end(), theirs.begin(),
                                              theirs.end(),
                                              [](Term c, Term d) { return rank(c) < rank(d); });
  });
  Term sum = nullptr;
  for (const auto& [monomial, coefficient] : summands) {
    std::vector<Term> factors = in_order(monomial);
    std::transform(factors.begin(), factors.end(), factors.begin(), tidy_atom);
    const bool bare = coefficient == 1 && !factors.empty();
    sum = joined(Form::plus, sum, product_of(bare ? nullptr : terms.number(coefficient), factors));
  }
  return sum == nullptr ? terms.number(0) : sum;
}

Term expanded(Terms& terms, const Polynomial& value) {
  const Term positive = sum_of(terms, value.positive());
  return value.is_natural() ? positive
                            : make(Form::minus, positive, sum_of(terms, value.negative()));
}

// Takes out small linear factors, for as long as there are any.
Term factored(Terms& terms, Polynomial value) {
  std::vector<Polynomial> bases;
  Polynomial all;
  std::vector<Term> atoms = value.atoms();
  std::sort(atoms.begin(), atoms.end(), [](Term a, Term b) { return rank(a) < rank(b); });
  for (const Term atom : atoms) {
    bases.insert(bases.end(), {meaning(atom), meaning(atom) * 2});
    all += meaning(atom);
  }
  bases.push_back(all);
  std::vector<Term> factors;
  for (const long constant : {0, -1, 1, -2, 2, 3}) {
    for (const Polynomial& base : bases) {
      while (const auto rest = value.degree() > 1 ? value.over(base + constant) : std::nullopt) {
        factors.push_back(expanded(terms, base + constant));
        value = *rest;
      }
    }
  }
  const mpz_class content = gcd(value.content(), value.constant());
  factors.push_back(expanded(terms, value.floored(content)));
  return product_of(content == 1 ? nullptr : terms.number(content), factors);
}

Term tidy_comparison(Terms& terms, Comparison compared) {
  Polynomial& gap = compared.gap;
  const auto first = [](const Polynomial& side) {
    std::size_t least = SIZE_MAX;
    for (const Term atom : side.atoms()) {
      least = std::min(least, rank(atom));
    }
    return least;
  };
  const bool strict =
      compared.kind == Comparison::Kind::not_negative &&
      (gap.positive() - gap.positive().constant()).size() > 0 &&
      (gap.constant() == -1 || (gap.constant() < 0 && !gap.negative().is_constant()));
  gap += strict ? 1 : 0;
  const bool turned = first(gap.negative()) < first(gap.positive());
  const Form form = compared.kind == Comparison::Kind::zero       ? Form::equal
                    : compared.kind == Comparison::Kind::not_zero ? Form::unequal
                    : strict ? (turned ? Form::less : Form::greater)
                             : (turned ? Form::at_most : Form::at_least);
  const Term high = tidy(terms, gap.positive());
  const Term low = tidy(terms, gap.negative());
  return turned ? make(form, low, high) : make(form, high, low);
}

}  // namespace

Term from_formula(Terms& terms, const Formula& formula,
                  const std::function<Term(const Formula&)>& leaf) {
  std::vector<std::string> indices;
  return read(terms, urm::plain(formula), leaf, indices);
}

Formula to_formula(Term term, const std::vector<std::string>& names) {
  std::vector<std::string> in_scope = names;
  return write(term, in_scope);
}

Term tidy(Terms& terms, const Polynomial& value) {
  const Term plain = expanded(terms, value);
  if (value.size() < 2 || value.size() > 12) {
    return plain;
  }
  const Term product = factored(terms, value);
  // Two factors that stop at 0 may hide a product that is above it.
  Dice dice;
  for (int count = 0; count < kComparisons && product->size < plain->size; ++count) {
    Valuation valuation(std::min<std::size_t>(plain->variables, 64));
    std::generate(valuation.begin(), valuation.end(), [&] { return dice.roll(count / 8); });
    if (value_in(valuation, product) != value_in(valuation, plain)) {
      return plain;
    }
  }
  return product->size < plain->size ? product : plain;
}

Term tidy(Term term) {
  if (const std::optional<Comparison> compared =
          term->is_test() ? comparison(term) : std::nullopt) {
    return tidy_comparison(*term->terms, *compared);
  }
  const bool polynomial =
      term->form == Form::number || term->form == Form::plus || term->form == Form::times;
  return polynomial ? tidy(*term->terms, meaning(term)) : tidy_atom(term);
}

Polynomial with_remainders(Polynomial value) {
  for (const Term atom : value.atoms()) {
    if (atom->form != Form::quotient) {
      continue;
    }
    const Polynomial& divisor = meaning(atom->parts[1]);
    if (const std::optional<Polynomial> times = value.slope(atom).over(divisor)) {
      const Polynomial& remainder = meaning(make(Form::remainder, atom->parts[0], atom->parts[1]));
      const Polynomial other =
          value + *times * (meaning(atom->parts[0]) - remainder - divisor * meaning(atom));
      value = other.size() < value.size() ? other : value;
    }
  }
  return value;
}

}  // namespace algebra
