// The numbers and tests of an argument: formulas whose variables are numbered. Equal terms are one
// node, so they are compared as pointers, and a hypothesis is known by its statement.
#pragma once

#include <deque>
#include <functional>
#include <unordered_set>
#include <utility>

#include "algebra/polynomial.hpp"
#include "urm/budget.hpp"
#include "urm/formula/formula.hpp"

namespace algebra {

using urm::Form;

// A variable is numbered by how many were in scope before it. The index of a sum, a product or a
// least is numbered by the binders between it and its own. A function is a term with a loose index.
// A recursion has the parts count, step and first value. Its step is under two binders: that of the
// index, and within it that of the value before.
constexpr Form kVariable = Form::letter;
constexpr Form kIndex = Form::holder;

class Terms;
struct Node;
using Term = const Node*;

// The atoms of these are variables, and applications of any function but + and *.
using Monomial = BasicMonomial<Term>;
using Polynomial = BasicPolynomial<Term>;

struct Node {
  Form form;
  std::vector<Term> parts;  // A number with a part is that many successors of it.
  mpz_class number;

  Terms* terms = nullptr;
  std::size_t serial = 0;
  std::size_t size = 1;       // As a tree.
  std::size_t loose = 0;      // 1 more than its greatest loose index.
  std::size_t variables = 0;  // 1 more than its greatest variable.
  std::uint64_t mask = 0;     // A bit for each of its variables, modulo 64.
  mutable std::optional<Polynomial> meaning{};

  [[nodiscard]] std::size_t slot() const { return number.get_ui(); }
  [[nodiscard]] bool is_test() const { return urm::is_test(form); }
  [[nodiscard]] bool binds(std::size_t part) const { return part == 1 && urm::binds(form); }
  [[nodiscard]] std::size_t binders(std::size_t part) const {
    return !binds(part) ? 0 : form == Form::recursion ? 2 : 1;
  }
};

// Orders terms the same way in every run, which their addresses would not.
struct Older {
  bool operator()(Term a, Term b) const { return a->serial < b->serial; }
};

class Terms {
 public:
  explicit Terms(Budget& its_budget) : budget(its_budget) {}
  Terms(const Terms&) = delete;
  Terms& operator=(const Terms&) = delete;

  // Throws TooHard if the term is too large.
  Term make(Form form, std::vector<Term> parts, const mpz_class& number = 0);
  Term number(const mpz_class& value) { return make(Form::number, {}, value); }
  Term variable(std::size_t slot) { return make(kVariable, {}, slot); }
  // `1 <= 0`.
  Term falsity() { return make(Form::at_most, {number(1), number(0)}); }

  Budget& budget;
  std::size_t rows = 0;  // How many have been made about these terms. It gives each its age.

 private:
  struct Alike {
    std::size_t operator()(Term term) const;
    bool operator()(Term a, Term b) const;
  };

  std::deque<Node> nodes_;
  std::unordered_set<Term, Alike, Alike> known_;
};

template <class... More>
Term make(Form form, Term first, More... more) {
  return first->terms->make(form, {first, more...});
}

inline Term after(Term term, const mpz_class& successors = 1) {
  return term->terms->make(Form::number, {term}, successors);
}
inline Term equal(Term a, Term b) {
  return make(Form::equal, a, b);
}
inline Term at_most(Term a, Term b) {
  return make(Form::at_most, a, b);
}
inline Term negation(Term test) {
  return make(Form::negation, test);
}
inline Term either(Term a, Term b) {
  return make(Form::disjunction, a, b);
}

// A test with its top written in <=, =, `and` and `not` alone, as the signature defines the rest.
Term unfold(Term test);

// `term` with each outermost part replaced for which `replace` gives a term. That has no loose
// index, unless it allows for the binders that it is put under, whose count it is told.
using Replace = std::function<Term(Term part, std::size_t binders)>;
Term rewrite(Term term, const Replace& replace, std::size_t binders = 0);

// Puts terms for variables, all at once.
using Substitution = std::vector<std::pair<Term, Term>>;
Term substitute(Term term, const Substitution& substitution);

// A function at a value, and the function that gives `term` at `variable`.
Term apply(Term function, Term value);
Term abstract(Term term, Term variable);
// The same for the step of a recursion.
Term apply(Term step, Term index, Term before);
Term abstract(Term term, Term index, Term before);

// Calls `visit` on `term` and all its parts, the outer ones first.
void for_each_part(Term term, const std::function<void(Term)>& visit);
bool mentions(Term term, Term part);

// Appends `item` unless it is there already, and says whether it did.
template <class Item>
bool add_new(std::vector<Item>& items, const Item& item) {
  for (const Item& each : items) {
    if (each == item) {
      return false;
    }
  }
  items.push_back(item);
  return true;
}

}  // namespace algebra
