#include "algebra/arithmetic/system.hpp"

#include <algorithm>
#include <set>

#include "urm/assertion.hpp"

namespace algebra {
namespace {

constexpr std::size_t kMostProducts = 160;
constexpr std::size_t kMostMultiples = 30;
constexpr std::size_t kMostNewMonomials = 2;

Row::Multiples negated(Row::Multiples multiples) {
  for (Row::Multiple& each : multiples) {
    each.factor = -each.factor;
  }
  return multiples;
}

// Whether `a` is `sign` times `b` but for their constants.
bool parallel(const Polynomial& a, const Polynomial& b, int sign) {
  const auto end = [](const Polynomial& each) {
    return each.summands().end() - (each.summands().back().monomial.degree() == 0 ? 1 : 0);
  };
  return std::equal(a.summands().begin(), end(a), b.summands().begin(), end(b),
                    [&](const Polynomial::Summand& ours, const Polynomial::Summand& theirs) {
                      return ours.monomial == theirs.monomial &&
                             sgn(ours.coefficient) == sign * sgn(theirs.coefficient) &&
                             mpz_cmpabs(ours.coefficient.get_mpz_t(),
                                        theirs.coefficient.get_mpz_t()) == 0;
                    });
}

}  // namespace

Combination System::replaced(Polynomial polynomial) const {
  Combination combination(*terms_, std::move(polynomial));
  for (const auto& [atom, equation] : solved_) {
    combination.eliminate(atom, equation);
  }
  URM_ASSERT(combination.scale == 1 && std::ranges::none_of(solved_, [&](const auto& each) {
               return combination.rest.has(each.first);
             }));
  return combination;
}

Polynomial System::reduced(Polynomial polynomial) const {
  terms_->budget.charge(2 + solved_.size() / 4);
  return replaced(std::move(polynomial)).rest;
}

void System::insert(Shared row) {
  if (Combination gap = replaced(row->gap); !gap.multiples.empty()) {
    Row::Multiples from = negated(std::move(gap.multiples));
    from.push_back({1, row});
    row = derive(*terms_, std::move(gap.rest), row->equation, std::move(from));
  }
  if (!row->equation) {
    insert_inequality(std::move(row));
  } else if (!row->gap.is_zero() && !solve(row)) {
    unsolved_.push_back(row);
    for (const long sign : {1, -1}) {
      if (Polynomial side = row->gap * sign; !side.is_natural()) {
        rows_.push_back(derive(*terms_, std::move(side), false, {{sign, row}}));
      }
    }
  }
}

// Of two parallel bounds the tighter is kept, and two that meet make an equation.
void System::insert_inequality(Shared row) {
  const Polynomial& gap = row->gap;
  if (gap.is_natural()) {
    return;
  }
  terms_->budget.charge(rows_.size() / 4);
  for (Shared& other : rows_) {
    if (parallel(gap, other->gap, 1)) {
      if (gap.constant() >= other->gap.constant()) {
        return;
      }
      std::swap(other, rows_.back());
      rows_.pop_back();
      break;
    }
  }
  Row::Multiples other_way;
  bool meets = gap.constant() == 0 && (-gap).is_natural();
  for (const Shared& other : rows_) {
    if (!meets && parallel(gap, other->gap, -1) && gap.constant() == -other->gap.constant()) {
      other_way = {{1, other}};
      meets = true;
    }
  }
  if (!meets) {
    rows_.push_back(std::move(row));
    return;
  }
  const Term low = term_of(*terms_, gap.negative());
  const Term high = term_of(*terms_, gap.positive());
  if (!other_way.empty()) {
    std::erase(rows_, other_way[0].row);
  }
  add(both(equal(low, high), add_up(at_most(low, high), {{1, row}}),
           add_up(at_most(high, low), other_way)));
}

// It prefers an atom whose value is plainly natural, and then the newest.
bool System::solve(const Shared& equation) {
  const Polynomial& gap = equation->gap;
  const mpz_class content = gap.content();
  if (content > 1 && gap.constant() % content == 0) {
    const Polynomial least = gap.floored(content);
    const Term low = term_of(*terms_, least.negative());
    const Term high = term_of(*terms_, least.positive());
    Elimination multiple(*terms_);
    for (const long sign : {1, -1}) {
      multiple.add(derive(*terms_, gap * sign, false, {{sign, equation}}));
    }
    add(multiple.prove(equal(low, high)));
    return true;
  }
  Term chosen = nullptr;
  Polynomial value;
  long sign = 0;
  for (const auto& [monomial, coefficient] : gap.summands()) {
    if (monomial.degree() != 1 || abs(coefficient) != 1) {
      continue;
    }
    const Term atom = monomial.atoms()[0];
    Polynomial rest = Polynomial(monomial) - gap * coefficient;
    if (!rest.has(atom) && (chosen == nullptr || (rest.is_natural() && !value.is_natural()))) {
      chosen = atom;
      value = std::move(rest);
      sign = coefficient.get_si();
    }
  }
  if (chosen == nullptr) {
    return false;
  }
  const Shared solution = derive(*terms_, gap * sign, true, {{sign, equation}});
  solved_.emplace_back(chosen, solution);
  std::erase_if(unsolved_, [&](const Shared& row) { return row->gap.has(chosen); });
  const auto touched = std::stable_partition(
      rows_.begin(), rows_.end(), [&](const Shared& row) { return !row->gap.has(chosen); });
  std::vector<Shared> again(touched, rows_.end());
  rows_.erase(touched, rows_.end());
  if (!value.is_natural()) {
    again.push_back(derive(*terms_, value, false, {{-1, solution}}));
  }
  for (Shared& row : again) {
    insert(std::move(row));
  }
  return true;
}

Proof System::prove_plainly(Term test) {
  const Term left = test->parts[0];
  const Term right = test->parts[1];
  const Combination gap = replaced(meaning(right) - meaning(left));
  if (test->form != Form::equal || !gap.rest.is_zero()) {
    return test->form == Form::equal ? nullptr : gap.prove(test);
  }
  return both(test, gap.prove(at_most(left, right)),
              add_up(at_most(right, left), negated(gap.multiples)));
}

// Where 2q = p, a row with q in a product is doubled, and p is put for 2q.
System::Shared System::without_fractions(Shared row) {
  for (const Shared& equation : unsolved_) {
    for (const Term atom : equation->gap.atoms()) {
      const Polynomial scale = equation->gap.slope(atom);
      if (!scale.is_constant() || row->gap.slope(atom).is_constant()) {
        continue;
      }
      const Polynomial times = mpz_class(abs(scale.constant()));
      while (row->gap.has(atom)) {
        const Polynomial factor = row->gap.slope(atom) * -sgn(scale.constant());
        row = derive(*terms_, row->gap * times + factor * equation->gap, false,
                     {{times, row}, {factor, equation}});
      }
      break;
    }
  }
  return row;
}

// Where ab = cd, the product abe gets the row abe = cde, and then cde is a product too. Likewise
// where a >= 1 it gets abe >= be.
void System::add_multiples(const std::vector<Shared>& givens, std::vector<Monomial> products,
                           std::vector<Shared>& rows) {
  std::set<Polynomial> made;
  for (std::size_t index = 0; index < products.size() && made.size() < kMostMultiples; ++index) {
    for (const Shared& given : givens) {
      terms_->budget.charge(given->gap.size());
      for (const Polynomial::Summand& each : given->gap.summands()) {
        const std::optional<Monomial> factor = products[index].over(each.monomial);
        if (!factor || factor->degree() == 0 || each.monomial.degree() < given->gap.degree() ||
            !made.insert(given->gap * Polynomial(*factor)).second) {
          continue;
        }
        for (const long sign : given->equation ? std::vector{1L, -1L} : std::vector{1L}) {
          const Polynomial times(*factor, sign);
          rows.push_back(derive(*terms_, given->gap * times, false, {{times, given}}));
        }
        std::ranges::for_each(rows.back()->gap.summands(),
                              [&](const auto& one) { add_new(products, one.monomial); });
      }
    }
  }
}

std::vector<System::Shared> System::with_products(bool further) {
  std::set<Monomial> products;
  std::vector<Term> atoms;
  std::vector<Polynomial> values;
  for (const Shared& row : rows_) {
    values.push_back(row->gap);
  }
  for (const auto& [atom, equation] : solved_) {
    values.push_back(equation->gap.degree() > 1 ? reduced(meaning(atom)) : 0);
  }
  for (const Polynomial& value : values) {
    for (const Polynomial::Summand& each : value.summands()) {
      if (each.monomial.degree() > 1 && products.insert(each.monomial).second) {
        for (const Term atom : each.monomial.atoms()) {
          add_new(atoms, atom);
        }
      }
    }
  }
  std::vector<Shared> rows = rows_;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Shared row = rows[index];
    for (const Term atom : atoms) {
      std::size_t known = 0;
      std::size_t unknown = 0;
      for (const Polynomial::Summand& each : row->gap.summands()) {
        if (each.monomial.degree() > 0) {
          ++(products.contains(each.monomial * Monomial(atom)) ? known : unknown);
        }
      }
      terms_->budget.charge(row->gap.size());
      if (known > 0 && unknown <= (index < rows_.size() ? kMostNewMonomials : 0) &&
          rows.size() < rows_.size() + kMostProducts) {
        rows.push_back(derive(*terms_, row->gap * meaning(atom), false, {{meaning(atom), row}}));
      }
    }
  }
  for (const Shared& row : rows_) {
    if (Shared whole = without_fractions(row); whole != row) {
      rows.push_back(std::move(whole));
    }
  }
  if (further) {
    std::vector<Shared> floors;
    std::ranges::copy_if(rows_, std::back_inserter(floors), [](const Shared& row) {
      return row->gap.size() == 2 && row->gap.degree() == 1 && row->gap.constant() < 0;
    });
    add_multiples(unsolved_, {products.begin(), products.end()}, rows);
    add_multiples(floors, {products.begin(), products.end()}, rows);
  }
  return rows;
}

Proof System::refutation(const std::vector<Shared>& rows, const Simplex& simplex) {
  Row::Multiples multiples;
  for (const auto& [position, factor] : simplex.conflict()) {
    multiples.push_back({factor, rows[position]});
  }
  return add_up(terms_->falsity(), multiples);
}

}  // namespace algebra
