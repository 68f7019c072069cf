#include "algebra/arithmetic/laws.hpp"

namespace algebra {
namespace {

// A recursion is unrolled this far from a number, and from a term.
constexpr unsigned kMostUnrolled = 400;
constexpr unsigned kMostUnrolledOpen = 4;
constexpr unsigned kLargestModulus = 6;

Term plus(Term a, Term b) {
  return make(Form::plus, a, b);
}
Term times(Term a, Term b) {
  return make(Form::times, a, b);
}
Term less(Term a, Term b) {
  return make(Form::less, a, b);
}
Term power(Term a, Term b) {
  return make(Form::power, a, b);
}

// The term `count` below `number`, if that is written with so many successors, and not too many.
Term before(Term number, unsigned count = 1) {
  const bool unrolls =
      number->form == Form::number && number->number >= count &&
      number->number <= (number->parts.empty() ? kMostUnrolled : kMostUnrolledOpen);
  return unrolls ? number->terms->make(Form::number, number->parts, number->number - count)
                 : nullptr;
}

std::vector<Proof> choice_laws(Term atom, Term test, Term a, Term b) {
  return {infer("ifYes", either(negation(test), equal(atom, a)), {test, a, b}),
          infer("ifNo", either(test, equal(atom, b)), {test, a, b})};
}

std::vector<Proof> division_laws(Term a, Term b) {
  const Term zero = a->terms->number(0);
  const Term quotient = make(Form::quotient, a, b);
  const Term remainder = make(Form::remainder, a, b);
  return {infer("divMod", equal(plus(times(b, quotient), remainder), a), {a, b}),
          infer("modBelow", either(at_most(b, zero), less(remainder, b)), {a, b}),
          infer("divZero", either(less(zero, b), equal(quotient, zero)), {a, b})};
}

Proof recursion_law(Term atom) {
  const Term a = atom->parts.front();
  const Term b = atom->parts.back();
  const Term zero = atom->terms->number(0);
  const Term one = after(zero);
  const Term count = atom->form == Form::power || atom->form == Form::binomial ? b : a;
  const Term n = before(count, atom->form == Form::fib ? 2 : 1);
  if (n == nullptr && count != zero && count != one) {
    return nullptr;
  }
  const auto law = [&](std::string_view rule, Term value, std::vector<Term> terms) {
    return infer(rule, equal(atom, value), std::move(terms));
  };
  switch (atom->form) {
    case Form::power:
      return n == nullptr ? law("pow0", one, {a}) : law("powS", times(power(a, n), a), {a, n});
    case Form::factorial:
      return n == nullptr ? law("fact0", one, {})
                          : law("factS", times(make(Form::factorial, n), a), {n});
    case Form::fib:
      return n == nullptr ? law(a == zero ? "fib0" : "fib1", a, {})
                          : law("fibS", plus(make(Form::fib, n), make(Form::fib, after(n))), {n});
    case Form::binomial:
      return n == nullptr ? law("binomial0", one, {a})
                          : infer("binomialS",
                                  equal(times(atom, b),
                                        times(make(Form::binomial, a, n), make(Form::minus, a, n))),
                                  {a, n});
    case Form::recursion: {
      const Term step = atom->parts[1];
      return n == nullptr
                 ? law("rec0", b, {step, b})
                 : law("recS", apply(step, n, make(Form::recursion, n, step, b)), {step, b, n});
    }
    case Form::sum:
      return n == nullptr ? law("sum0", zero, {b})
                          : law("sumS", plus(make(Form::sum, n, b), apply(b, n)), {b, n});
    default:
      return n == nullptr ? law("product0", one, {b})
                          : law("productS", times(make(Form::product, n, b), apply(b, n)), {b, n});
  }
}

// Tries each remainder for each atom.
bool always_divides(const mpz_class& divisor, const Polynomial& polynomial) {
  if (polynomial.is_constant()) {
    return polynomial.constant() % divisor == 0;
  }
  const Term atom = polynomial.atoms()[0];
  for (mpz_class remainder = 0; remainder < divisor; ++remainder) {
    Polynomial rest = polynomial;
    while (rest.has(atom)) {
      atom->terms->budget.charge(4 * rest.size());
      rest -= rest.slope(atom) * (meaning(atom) - remainder);
    }
    if (!always_divides(divisor, rest)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Term Application::with(const std::vector<Term>& others) const {
  return rewrite(shape, [&](Term part, std::size_t) {
    return part->form == kVariable ? others[part->slot()] : nullptr;
  });
}

std::optional<std::size_t> Application::counter() const {
  const Form form = atom->form;
  if (form == Form::factorial || form == Form::fib || form == Form::sum || form == Form::product ||
      form == Form::recursion) {
    return 0;
  }
  return form == Form::power || form == Form::gcd || form == Form::binomial
             ? std::optional<std::size_t>(1)
             : std::nullopt;
}

Application take_apart(Term atom) {
  Application application{atom, nullptr, {}};
  application.shape = rewrite(atom, [&](Term part, std::size_t) -> Term {
    if (part == atom || part->loose > 0 || part->is_test()) {
      return nullptr;
    }
    application.arguments.push_back(part);
    return atom->terms->variable(application.arguments.size() - 1);
  });
  return application;
}

std::vector<Proof> laws_of(Term atom) {
  const Term a = atom->parts.front();
  const Term b = atom->parts.back();
  const Term zero = atom->terms->number(0);
  switch (atom->form) {
    case Form::choice:
      return choice_laws(atom, a, atom->parts[1], b);
    case Form::min:
      return choice_laws(atom, at_most(a, b), a, b);
    case Form::max:
      return choice_laws(atom, at_most(a, b), b, a);
    case Form::minus:
      return {infer("minusExact", either(less(a, b), equal(plus(atom, b), a)), {a, b}),
              infer("minusStops", either(at_most(b, a), equal(atom, zero)), {a, b})};
    case Form::quotient:
      return division_laws(a, b);
    case Form::remainder:
      return {division_laws(a, b).front()};
    case Form::sqrt:
      return {infer("sqrtLow", at_most(times(atom, atom), a), {a}),
              infer("sqrtHigh", less(a, times(after(atom), after(atom))), {a})};
    case Form::gcd:
      return {b == zero ? infer("gcd0", equal(atom, a), {a})
                        : infer("gcdSwap", equal(atom, make(Form::gcd, b, a)), {a, b})};
    case Form::least:
      return {infer("leastBound", at_most(atom, a), {b, a}),
              infer("leastHolds", either(at_most(a, atom), apply(b, atom)), {b, a})};
    default:
      const Proof law = recursion_law(atom);
      return law ? std::vector{law} : std::vector<Proof>();
  }
}

Proof congruence(const Application& from, const std::vector<Term>& others, System& system) {
  Terms& terms = *from.atom->terms;
  const Term hole = terms.variable(from.atom->variables + from.with(others)->variables);
  Proof proof = infer("refl", equal(from.atom, from.atom), {from.atom});
  std::vector<Term> arguments = from.arguments;
  for (std::size_t place = 0; place < arguments.size(); ++place) {
    if (arguments[place] == others[place]) {
      continue;
    }
    const Proof same = system.prove_plainly(equal(arguments[place], others[place]));
    if (!same) {
      return nullptr;
    }
    arguments[place] = hole;
    const Term function = abstract(equal(from.atom, from.with(arguments)), hole);
    arguments[place] = others[place];
    proof = infer("rewrite", apply(function, others[place]),
                  {function, from.arguments[place], others[place]}, {{same}, {proof}});
  }
  return proof;
}

Proof gcd_law(Term a, Term b, Term multiple) {
  return infer("gcdAdd",
               equal(make(Form::gcd, a, plus(b, times(multiple, a))), make(Form::gcd, a, b)),
               {a, b, multiple});
}

Proof least_law(Term least, Term index) {
  const Term test = least->parts[1];
  return infer("leastFirst", either(at_most(least, index), negation(apply(test, index))),
               {test, least->parts[0], index});
}

Residues residues_of(Term atom, const System& system) {
  const Term divisor = atom->parts.back();
  if (atom->form != Form::quotient || !meaning(divisor).is_constant() || divisor->number < 2 ||
      divisor->number > kLargestModulus) {
    return {};
  }
  const Polynomial whole = system.reduced(meaning(atom->parts[0]));
  const Polynomial dividend = whole - whole.floored(divisor->number) * divisor->number;
  Residues residues;
  for (const auto& [monomial, coefficient] : dividend.summands()) {
    for (const Term factor : monomial.atoms()) {
      if (monomial.degree() > 1 && factor->form != Form::remainder) {
        residues.divisions.push_back(division_laws(factor, divisor).front());
      }
    }
  }
  if (!residues.divisions.empty() &&
      always_divides(divisor->number, dividend - dividend.constant())) {
    residues.lemma = equal(make(Form::remainder, term_of(*atom->terms, dividend), divisor),
                           atom->terms->number(dividend.constant()));
  }
  return residues;
}

std::vector<Theorem> theorems_of(Term atom, const System& system) {
  Terms& terms = *atom->terms;
  const Term n = terms.make(kIndex, {}, 0);
  const Term zero = terms.number(0);
  const Term a = atom->parts.front();
  const Term b = atom->parts.back();
  if (atom->form == Form::factorial) {
    return {{less(zero, make(Form::factorial, n)), a}};
  }
  if (atom->form != Form::power || (b->parts.empty() && before(b) != nullptr)) {
    return {};
  }
  const Term one = after(zero);
  std::vector<Theorem> theorems{{either(at_most(a, zero), less(zero, power(a, n))), b},
                                {either(at_most(a, one), less(n, power(a, n))), b},
                                {either(less(one, a), at_most(power(a, n), one)), b}};
  // A power of a sum is a product, and a power of a multiple is a power of a power.
  const Polynomial exponent = system.reduced(meaning(b));
  const bool is_tower = std::ranges::any_of(exponent.atoms(), [&](Term each) {
    return each->form == Form::power && (exponent.degree() > 1 || !meaning(b).has(each));
  });
  if (exponent.is_natural() && !exponent.is_constant() && !is_tower) {
    const auto& [monomial, coefficient] = exponent.summands()[0];
    const Polynomial first(monomial, coefficient);
    if (!(exponent - first).is_constant()) {
      const Term rest = term_of(terms, exponent - first);
      theorems.push_back({equal(power(a, plus(rest, n)), times(power(a, rest), power(a, n))),
                          term_of(terms, first)});
    } else if (exponent.size() > 1) {
      return theorems;  // It unrolls.
    } else if (coefficient > 1 || monomial.degree() > 1) {
      const Term last = monomial.atoms()[0];
      const Term factor = term_of(terms, first.slope(last));
      theorems.push_back({equal(power(a, times(factor, n)), power(power(a, factor), n)), last});
      if (coefficient == 2 && monomial.degree() == 1) {
        theorems.push_back(
            {equal(power(a, times(factor, n)), times(power(a, n), power(a, n))), last});
      }
    }
  }
  return theorems;
}

}  // namespace algebra
