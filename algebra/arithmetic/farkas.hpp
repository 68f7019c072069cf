// Proves a <= b as a Farkas combination: a sum of known inequalities, each times a natural
// polynomial, and of known equations, each times any polynomial. What is left of b - a must be
// plain, which means that it has no negative coefficient.
//
// From x <= y and y + 1 <= z, the goal 2x + 1 <= 2z is twice the first, twice the second, and 1.
//
// It is enough to get a multiple of the goal, less a little, since the numbers are whole. From
// 2t = k * k + k and 1 <= k * k + k, the goal 1 <= t is doubled: 2t - 2 is the first, the second,
// and -1. So 2t - 2 is not below -1, and t - 1 is not below 0.
#pragma once

#include <map>

#include "algebra/normal.hpp"
#include "algebra/proof.hpp"

namespace algebra {

// `gap = 0` or `gap >= 0`, with the reason.
struct Row {
  using Shared = std::shared_ptr<const Row>;
  struct Multiple {
    Polynomial factor;  // Natural, unless its row is an equation.
    Shared row;
  };
  using Multiples = std::vector<Multiple>;

  Polynomial gap;
  bool equation;
  Proof fact;      // What says so, or null if...
  Multiples from;  // ...the gap is the sum of these, or for an inequality no less.
  std::size_t serial;
};

// From a proved `a <= b` or `a = b`, and from other rows.
Row::Shared row_of(const Proof& fact);
Row::Shared derive(Terms& terms, Polynomial gap, bool equation, Row::Multiples from);

// The proof of `a <= b`, where b - a is the sum of `multiples` and something plain.
Proof add_up(Term inequality, const Row::Multiples& multiples);

// A combination in the making. `scale` times the goal is always the multiples and the rest.
class Combination {
 public:
  Combination(Terms& terms, Polynomial goal) : rest(std::move(goal)), terms_(&terms) {}

  void take(Polynomial factor, Row::Shared row);
  // Takes enough of an equation that the rest is without `atom`, which that has in no product.
  void eliminate(Term atom, const Row::Shared& equation);
  // Takes the multiple of a parallel row that leaves a constant, and says whether that is enough.
  bool cancel(const Row::Shared& row);

  // Whether the goal follows.
  [[nodiscard]] bool is_complete() const;
  // Null unless it does. The goal is that of `inequality`; or it is what `contrary` proves
  // negative, and then the proof is of falsity.
  [[nodiscard]] Proof prove(Term inequality) const;
  [[nodiscard]] Proof refute(const Proof& contrary) const;

  Polynomial rest;
  mpz_class scale = 1;
  Row::Multiples multiples;

 private:
  void multiply(const mpz_class& factor);

  Terms* terms_;
};

// Finds combinations with no search, for a caller who knows why its goals hold. It replaces each
// atom that an equation gives, the newest first, until what is left is plain or parallel to a
// bound.
class Elimination {
 public:
  explicit Elimination(Terms& terms) : terms_(&terms) {}

  // The equation gives `atom` by atoms of older equations, unless it is itself to be the `oldest`.
  void solve(Term atom, const Proof& equation, bool oldest = false);
  void add(const Row::Shared& bound) { bounds_.emplace(bound->gap.primitive(), bound); }

  // Goes on with `combination` until it is complete, or throws TooHard.
  [[nodiscard]] Combination complete(Combination combination) const;
  // The same with the bounds alone.
  [[nodiscard]] Combination look_up(Combination combination) const;

  // Proofs of `a <= b` or `a = b`, and that a test is false. They throw TooHard too.
  [[nodiscard]] Proof prove(Term test) const;
  // If it is an equation, `part` gives the half of it that is false.
  [[nodiscard]] Proof deny(Term test, Proof (*part)(const Proof&) = nullptr) const;

 private:
  Terms* terms_;
  std::vector<std::pair<Term, Row::Shared>> solved_;
  std::multimap<Polynomial, Row::Shared> bounds_;  // By the primitive parts of their gaps.
};

}  // namespace algebra
