#include "algebra/term.hpp"

#include <algorithm>

#include "algebra/polynomial_operations.hpp"

namespace algebra {

template <>
struct AtomTraits<Term> {
  static constexpr std::size_t kMostLimbs = 1024;
  static std::size_t rank(Term atom) { return atom->serial; }
};

template class BasicMonomial<Term>;
template class BasicPolynomial<Term>;

namespace {

constexpr std::size_t kLargestTerm = 4000;
constexpr std::size_t kMostTerms = 1'500'000;

}  // namespace

std::size_t Terms::Alike::operator()(Term term) const {
  std::size_t hash = static_cast<std::size_t>(term->form) + 64 * term->number.get_ui();
  for (const Term part : term->parts) {
    hash = (hash ^ hash >> 23U) * 0x9E3779B97F4A7C15U + part->serial;
  }
  return hash;
}

bool Terms::Alike::operator()(Term a, Term b) const {
  return a->form == b->form && a->parts == b->parts && a->number == b->number;
}

// Repeated successors are one number, as they are to the kernel.
Term Terms::make(Form form, std::vector<Term> parts, const mpz_class& number) {
  budget.charge(2);
  if (form == Form::number && !parts.empty()) {
    if (number == 0) {
      return parts[0];
    }
    if (parts[0]->form == Form::number) {
      return make(form, parts[0]->parts, number + parts[0]->number);
    }
  }
  Node node{form, std::move(parts), number, this, nodes_.size()};
  if (const auto found = known_.find(&node); found != known_.end()) {
    return *found;
  }
  node.loose = form == kIndex ? node.slot() + 1 : 0;
  node.variables = form == kVariable ? node.slot() + 1 : 0;
  node.mask = form == kVariable ? std::uint64_t{1} << node.slot() % 64 : 0;
  for (std::size_t index = 0; index < node.parts.size(); ++index) {
    const Term part = node.parts[index];
    node.size += part->size;
    node.mask |= part->mask;
    node.loose = std::max(node.loose, part->loose - std::min(part->loose, node.binders(index)));
    node.variables = std::max(node.variables, part->variables);
  }
  if (node.size > kLargestTerm || nodes_.size() > kMostTerms) {
    throw TooHard();
  }
  return *known_.insert(&nodes_.emplace_back(std::move(node))).first;
}

Term unfold(Term test) {
  const std::vector<Term>& parts = test->parts;
  switch (test->form) {
    case Form::less:
      return at_most(after(parts[0]), parts[1]);
    case Form::greater:
      return at_most(after(parts[1]), parts[0]);
    case Form::at_least:
      return at_most(parts[1], parts[0]);
    case Form::unequal:
      return negation(equal(parts[0], parts[1]));
    case Form::disjunction:
      return negation(make(Form::conjunction, negation(parts[0]), negation(parts[1])));
    default:
      return test;
  }
}

Term rewrite(Term term, const Replace& replace, std::size_t binders) {
  if (const Term replaced = replace(term, binders)) {
    return replaced;
  }
  std::vector<Term> parts = term->parts;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    parts[index] = rewrite(parts[index], replace, binders + term->binders(index));
  }
  return parts == term->parts ? term : term->terms->make(term->form, parts, term->number);
}

Term substitute(Term term, const Substitution& substitution) {
  return rewrite(term, [&](Term part, std::size_t) -> Term {
    if (part->form == kVariable) {
      for (const auto& [variable, value] : substitution) {
        if (variable == part) {
          return value;
        }
      }
    }
    return part->variables == 0 ? part : nullptr;
  });
}

Term apply(Term function, Term value) {
  return apply(function, value, value);
}

Term abstract(Term term, Term variable) {
  return abstract(term, nullptr, variable);
}

Term apply(Term step, Term index, Term before) {
  return rewrite(step, [&](Term part, std::size_t binders) -> Term {
    if (part->form == kIndex && part->loose > binders) {
      return part->slot() == binders ? before : index;
    }
    return part->loose <= binders ? part : nullptr;
  });
}

Term abstract(Term term, Term index, Term before) {
  return rewrite(term, [&](Term part, std::size_t binders) {
    return part == before || part == index
               ? term->terms->make(kIndex, {}, binders + (part == before ? 0 : 1))
               : nullptr;
  });
}

void for_each_part(Term term, const std::function<void(Term)>& visit) {
  visit(term);
  for (const Term part : term->parts) {
    for_each_part(part, visit);
  }
}

bool mentions(Term term, Term part) {
  return term == part || (term->serial > part->serial && (term->mask & part->mask) == part->mask &&
                          std::any_of(term->parts.begin(), term->parts.end(),
                                      [&](Term each) { return mentions(each, part); }));
}

}  // namespace algebra
