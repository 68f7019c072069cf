#include "algebra/arithmetic/instances.hpp"

#include <algorithm>

namespace algebra {
namespace {

constexpr std::size_t kMostIndices = 8;
constexpr long kFurthestShift = 2;
// No variable of an argument has such a slot.
constexpr std::size_t kFirstSchematic = std::size_t{1} << 22U;

Term implying(Term premise, Term conclusion) {
  return either(negation(premise), conclusion);
}

Term divides(Term divisor, Term number) {
  return equal(make(Form::remainder, number, divisor), number->terms->number(0));
}

class Instantiator {
 public:
  Instantiator(const Situation& known, const Simplex& values)
      : known_(known), values_(values), terms_(*known.applications[0].atom->terms) {
    for (const Application& each : known.applications) {
      const auto same = [&](const Application* other) {
        return other->shape == each.shape &&
               std::ranges::equal(other->arguments, each.arguments,
                                  [&](Term a, Term b) { return reduced(a) == reduced(b); });
      };
      if (std::ranges::none_of(distinct_, same)) {
        distinct_.push_back(&each);
      }
    }
  }

  Instances run(bool first) {
    for (const Application* const each : distinct_) {
      terms_.budget.charge(distinct_.size());
      switch (each->atom->form) {
        case Form::least:
          add_for_least(each->atom);
          break;
        case Form::gcd:
          add_for_gcd(each->atom);
          break;
        case Form::remainder:
          add_for_remainder(each->atom);
          break;
        case Form::binomial:
          add_for_binomial(each->atom);
          break;
        case Form::sum:
        case Form::product:
          add_other_series(each->atom, first);
          add_next_above(*each);
          break;
        case Form::power:
          add_for_power(each->atom);
          [[fallthrough]];
        case Form::factorial:
          add_next_above(*each);
          break;
        default:
          break;
      }
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] Polynomial reduced(Term term) const { return known_.system.reduced(meaning(term)); }
  [[nodiscard]] mpq_class value(Term term) const { return values_.value(reduced(term)); }

  // That of a difference, even if the situation has not met it.
  [[nodiscard]] Polynomial signed_value(Term term) const {
    return term->form == Form::minus ? reduced(term->parts[0]) - reduced(term->parts[1])
                                     : reduced(term);
  }

  // The indices at which an atom of the function would be one that is known.
  [[nodiscard]] std::vector<Term> matches(Term function) const {
    const Term index = terms_.make(kIndex, {}, 0);
    std::vector<Term> indices;
    rewrite(function, [&](Term part, std::size_t binders) {
      const bool atom =
          binders == 0 && part->loose > 0 && !part->is_test() && part->form > Form::times;
      for (std::size_t place = 0; atom && place < part->parts.size(); ++place) {
        const Term operand = part->parts[place];
        const Polynomial line = operand->form == Form::minus
                                    ? meaning(operand->parts[0]) - meaning(operand->parts[1])
                                    : meaning(operand);
        const Polynomial sign = line.slope(index);
        const Polynomial offset = line - sign * meaning(index);
        if (part->binds(place) || sign * sign != 1 ||
            std::ranges::any_of(offset.atoms(), [](Term each) { return each->loose > 0; })) {
          continue;
        }
        for (const Application* const each : distinct_) {
          if (resembles(part, each->atom, place)) {
            add_new(indices, term_of(terms_, (meaning(each->atom->parts[place]) - offset) * sign));
          }
        }
      }
      return binders > 0 || part->loose == 0 ? part : nullptr;
    });
    return indices;
  }

  [[nodiscard]] bool resembles(Term pattern, Term atom, std::size_t but) const {
    bool same = pattern->form == atom->form;
    for (std::size_t place = 0; same && place < pattern->parts.size(); ++place) {
      const Term part = pattern->parts[place];
      same = place == but || part->loose > 0 || part->is_test() ||
             value(part) == value(atom->parts[place]);
    }
    return same;
  }

  void add_for_least(Term least) {
    std::vector<Term> indices = matches(least->parts[1]);
    for (const Application* const each : distinct_) {
      const Term atom = each->atom;
      // The quotient by a divisor is another divisor.
      if (atom->form == Form::sqrt || (atom->form == Form::least && atom != least) ||
          (atom->form == Form::quotient &&
           (meaning(atom->parts[1]).has(least) || atom->parts[1]->form == kVariable))) {
        add_new(indices, atom);
        add_new(indices, after(atom));
      }
    }
    for (const System::Shared& row : known_.system.rows()) {
      for (const Polynomial::Summand& each : row->gap.summands()) {
        for (const Term atom : each.monomial.atoms()) {
          if (each.monomial.degree() > 1 && atom->form == kVariable) {
            add_new(indices, atom);
          }
        }
      }
    }
    add_new(indices, term_of(terms_, meaning(least) - 1));
    std::size_t count = 0;
    for (const Term index : indices) {
      if (values_.value(reduced(least) - signed_value(index)) > 0 && count < kMostIndices &&
          add(least_law(least, index))) {
        ++count;
      }
    }
  }

  bool add(Proof law) {
    const bool news = !known_.knows(law->claim);
    if (news) {
      found_.laws.push_back(std::move(law));
    }
    return news;
  }

  // `claim` is about the hole, and holds of every number.
  void add(Term claim, Term at, Substitution with = {}) {
    found_.theorems.push_back({abstract(claim, hole_), at, std::move(with)});
  }

  void add_for_gcd(Term gcd) {
    const Term a = gcd->parts[0];
    const Term b = gcd->parts[1];
    add(infer("gcdDivides", divides(gcd, a), {a, b}));
    if (a->serial > b->serial) {
      return;  // Its twin, with the two swapped, gets the rest.
    }
    const Term lcm = make(Form::quotient, make(Form::times, a, b), gcd);
    const bool has_lcm = std::ranges::any_of(distinct_, [&](const Application* each) {
      return each->atom->form == Form::quotient && reduced(each->atom->parts[1]) == reduced(gcd);
    });
    for (const Application* const each : distinct_) {
      const Term m = each->atom->parts.front();
      const Term d = each->atom->parts.back();
      if (each->atom->form != Form::remainder || reduced(d) == reduced(gcd) || mentions(d, gcd)) {
        continue;
      }
      if (reduced(m) == reduced(a) || reduced(m) == reduced(b)) {
        add(infer("gcdGreatest",
                  implying(make(Form::conjunction, divides(d, a), divides(d, b)), divides(d, gcd)),
                  {a, b, d}));
      }
      if (has_lcm && (reduced(d) == reduced(a) || reduced(d) == reduced(b))) {
        add(infer("lcmLeast",
                  implying(make(Form::conjunction, divides(a, m), divides(b, m)), divides(lcm, m)),
                  {a, b, m}));
      }
    }
  }

  // That `number` over `divisor` is `whole`, if it is that many times it.
  void add_exact(Term number, Term divisor, Term whole) {
    const Term exact = either(make(Form::unequal, a_, make(Form::times, b_, hole_)),
                              equal(make(Form::quotient, a_, b_), hole_));
    found_.theorems.push_back({either(at_most(b_, terms_.number(0)), exact),
                               nullptr,
                               {{a_, number}, {b_, divisor}, {hole_, whole}}});
  }

  void add_for_remainder(Term atom) {
    const Term number = atom->parts[0];
    const Term divisor = atom->parts[1];
    if (reduced(divisor).is_constant()) {
      return;
    }
    if (const std::optional<Polynomial> whole = reduced(number).over(reduced(divisor));
        whole && whole->is_natural() && *whole != reduced(make(Form::quotient, number, divisor))) {
      add_exact(number, divisor, term_of(terms_, *whole));
    } else if (value(number) < value(divisor) && value(atom) != value(number)) {
      found_.theorems.push_back({either(at_most(b_, a_), equal(make(Form::remainder, a_, b_), a_)),
                                 nullptr,
                                 {{a_, number}, {b_, divisor}}});
    }
  }

  void add_for_power(Term atom) {
    const Term zero = terms_.number(0);
    if (value(atom->parts[0]) == 0 && value(atom) != 0) {
      add(either(make(Form::less, zero, a_),
                 either(at_most(hole_, zero), equal(make(Form::power, a_, hole_), zero))),
          b_, {{a_, atom->parts[0]}, {b_, atom->parts[1]}});
    }
  }

  void add_for_binomial(Term atom) {
    const Substitution with{{a_, atom->parts[0]}, {b_, atom->parts[1]}};
    const Term general = make(Form::binomial, a_, hole_);
    add(either(at_most(hole_, a_), equal(general, terms_.number(0))), b_, with);
    const Term all = make(Form::factorial, a_);
    const Term below = make(Form::times, make(Form::factorial, hole_),
                            make(Form::factorial, make(Form::minus, a_, hole_)));
    for (const Application* const each : distinct_) {
      if (each->atom->form == Form::quotient && meaning(each->atom->parts[0]).degree() == 1 &&
          meaning(each->atom->parts[0]).atoms()[0]->form == Form::factorial) {
        add(either(make(Form::less, a_, hole_), equal(make(Form::times, general, below), all)), b_,
            with);
        add_exact(each->atom->parts[0], each->atom->parts[1], atom);
      }
    }
  }

  // Ties an application to the one of the same function whose counter has the next higher value.
  void add_next_above(const Application& low) {
    const std::size_t counter = low.counter().value();
    const Term from = low.arguments[counter];
    Term to = nullptr;
    for (const Application* const each : distinct_) {
      bool same = each->shape == low.shape;
      for (std::size_t place = 0; same && place < low.arguments.size(); ++place) {
        same = place == counter || reduced(each->arguments[place]) == reduced(low.arguments[place]);
      }
      const Term count = same ? each->arguments[counter] : nullptr;
      if (same && value(count) > value(from) && (to == nullptr || value(count) < value(to))) {
        to = count;
      }
    }
    if (to == nullptr || (reduced(to) - reduced(from)).is_constant()) {
      return;
    }
    const auto at = [&](Term count) {
      std::vector<Term> arguments = low.arguments;
      arguments[counter] = count;
      return low.with(arguments);
    };
    const Term atom = low.atom;
    const Term before = make(Form::less, hole_, from);
    if (atom->form == Form::power) {
      const Term base = atom->parts[0];
      add(either(at_most(base, terms_.number(0)),
                 either(at_most(hole_, from), at_most(make(Form::times, atom, base), at(hole_)))),
          to);
    } else if (atom->form != Form::product) {
      add(either(before, at_most(atom, at(hole_))), to);
    }
    if (atom->binds(1)) {
      const Term idle = terms_.number(atom->form == Form::sum ? 0 : 1);
      const Term counts = make(Form::conjunction, at_most(from, hole_),
                               make(Form::unequal, apply(atom->parts[1], hole_), idle));
      const Term first = make(Form::least, to, abstract(counts, hole_));
      add(either(before, either(make(Form::less, first, hole_), equal(at(hole_), atom))), to);
    }
  }

  // Ties a sum or a product to one with other terms, or else looks at some of its own terms.
  void add_other_series(Term atom, bool first) {
    const Term count = atom->parts[0];
    const Term body = atom->parts[1];
    const Term shape = take_apart(atom).shape;
    bool paired = false;
    for (const Application* const each : distinct_) {
      const Term other = each->atom;
      if (other->form != atom->form || each->shape == shape || depth(other) != depth(atom) ||
          value(other) == value(atom)) {
        continue;
      }
      const Polynomial gap = reduced(other->parts[0]) - reduced(count);
      const bool near = gap.is_constant() && gap.constant() > 0 && gap.constant() <= kFurthestShift;
      paired = true;
      if (!near && (other->serial < atom->serial || (gap.is_constant() && !gap.is_zero()))) {
        continue;
      }
      const mpz_class shift = near ? gap.constant() : 0;
      const Term theirs = other->parts[1];
      const Term differ =
          make(Form::unequal, apply(theirs, after(hole_, shift)), apply(body, hole_));
      const Term place = make(Form::least, count, abstract(differ, hole_));
      const Term whole =
          make(atom->form == Form::sum ? Form::plus : Form::times,
               make(atom->form, terms_.number(shift), theirs), make(atom->form, hole_, body));
      add(either(make(Form::less, place, hole_),
                 equal(make(atom->form, after(hole_, shift), theirs), whole)),
          count);
    }
    const bool searches = std::ranges::any_of(
        distinct_, [](const Application* each) { return each->atom->form == Form::least; });
    if (first && searches && !paired) {
      std::vector<Term> places = matches(body);
      places.resize(std::min<std::size_t>(places.size(), 2));
      places.push_back(terms_.number(0));
      places.push_back(term_of(terms_, meaning(count) - 1));
      for (const Term place : places) {
        found_.atoms.push_back(make(atom->form, after(place), body));
      }
    }
  }

  // How deeply its binders are nested, but for those in its bound.
  static std::size_t depth(Term term) {
    std::size_t most = 0;
    for (const Term part : std::span(term->parts).subspan(term->binds(1) ? 1 : 0)) {
      most = std::max(most, depth(part));
    }
    return most + (term->binds(1) ? 1 : 0);
  }

  const Situation& known_;
  const Simplex& values_;
  Terms& terms_;
  const Term hole_ = terms_.variable(kFirstSchematic);
  const Term a_ = terms_.variable(kFirstSchematic + 1);
  const Term b_ = terms_.variable(kFirstSchematic + 2);
  std::vector<const Application*> distinct_;
  Instances found_;
};

}  // namespace

Instances further_instances(const Situation& known, const Simplex& values, bool first) {
  return known.applications.empty() ? Instances() : Instantiator(known, values).run(first);
}

bool has_further_instances(Term test) {
  const bool multiplies = test->form == Form::times && meaning(test).degree() > 1;
  return multiplies || test->binds(1) ||
         (test->form >= Form::quotient && test->form <= Form::binomial) ||
         std::ranges::any_of(test->parts, has_further_instances);
}

}  // namespace algebra
