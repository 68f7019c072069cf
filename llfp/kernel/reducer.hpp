// Substitution, βL-reduction and conversion. There is no eta rule. Reduction assumes that its terms
// are well typed, so the checker types every term before it reduces it.
#pragma once

#include "llfp/kernel/chain.hpp"
#include "llfp/kernel/meter.hpp"
#include "llfp/kernel/term.hpp"

namespace llfp {

class Reducer {
 public:
  // New terms go into `terms`.
  Reducer(Terms& terms, Meter& meter) : terms_(terms), meter_(meter) {}

  // `term` moved under `count` more binders.
  Term shift(Term term, std::size_t count);

  // `term` with `values` put for its innermost variables, the last value for index 0.
  Term instantiate(Term term, Parts values) {
    return term->reach == 0 || values.empty() ? term : substitute(term, values);
  }

  // Reduces and unfolds until the head of `term` can change no more.
  Term head_normal(Term term) { return term->reducible ? reduce(term, true) : term; }

  Term normal(Term term);

  // β·O·Main, for as many arguments as `function` has binders.
  Term beta(Term function, Parts arguments);

  // The unlocks that `unlock* operand` is short for. The checker writes these out itself, except
  // where it used the schema of the operand's head.
  Term spell_out(Term operand);

  bool convertible(Term a, Term b);

  // Equality node for node, without reduction.
  bool identical(Term a, Term b);

  // Whether one of the `count` innermost variables occurs in `term`.
  bool mentions(Term term, std::size_t count, std::size_t depth = 0);

  // Identical terms have equal hashes. Nothing follows from equal hashes.
  std::uint64_t hash(Term term);

 private:
  // A term under `depth` binders, of which only the last part has been entered.
  struct Link {
    Term term;
    std::size_t depth;
  };

  template <class Settle>
  Term rewrite(Term term, std::size_t depth, const Settle& settle);
  template <class Settle>
  Term rewrite_parts(Term term, std::size_t depth, const Settle& settle);
  Term substitute(Term term, Parts values);
  Term reduce(Term term, bool unfolding);
  Term release(Term unlock);
  bool congruent(Term a, Term b);
  void align(Term& a, Term& b);
  template <bool kReducing>
  bool equal(Term a, Term b);

  Terms& terms_;
  Meter& meter_;
  Chain<Link> chain_;
  bool attempting_ = false;  // Whether the meter is that of a short cut.
};

}  // namespace llfp
