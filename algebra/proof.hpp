// A proof of a test from hypotheses, as plain data.
#pragma once

#include <memory>
#include <string_view>

#include "algebra/term.hpp"

namespace algebra {

struct Inference;
using Proof = std::shared_ptr<const Inference>;

struct Premise {
  Proof proof;
  Term supposing = nullptr;  // A hypothesis that it may use besides.
  Term for_all = nullptr;    // A variable that is new in it, and in that hypothesis.
};

// A rule, by its name in a certificate, with the terms that it is about and its premises.
struct Inference {
  std::string_view rule;
  Term claim;
  std::vector<Term> terms;
  std::vector<Premise> premises;
  std::vector<Term> hypotheses;  // Those that it rests on, the oldest first.
  std::size_t size = 1;          // As a tree, though no more than about a million.

  [[nodiscard]] bool uses(Term hypothesis) const;
};

// Two rules are no constants. The claim of the first is a hypothesis. The terms of the second are
// a and b of its claim a <= b, and then k, c and d for each premise c <= d, of which it adds k
// times.
constexpr std::string_view kAssumed = "assumed";
constexpr std::string_view kSum = "sum";
// Nor is this: that its one term fails the test of a `mu`, in the case that all numbers do.
constexpr std::string_view kNone = "none";

Proof infer(std::string_view rule, Term claim, std::vector<Term> terms,
            std::vector<Premise> premises = {});

Proof assumed(Term hypothesis);

// From a proof of `a and b`, or of an equation as its two inequalities.
Proof left_of(const Proof& conjunction);
Proof right_of(const Proof& conjunction);
// `claim` is the conjunction of the two, or the equation.
Proof both(Term claim, Proof left, Proof right);

// `b + 1 <= a`, from a proof that `a <= b` is false.
Proof beyond(const Proof& negated);
// `claim`, from falsity where its negation is supposed.
Proof by_contradiction(Term claim, Proof falsity);
// The claim of both, which suppose `test` and its negation.
Proof by_cases(Term test, Proof yes, Proof no);
// The claim of `rest`, which may suppose that of `lemma`.
Proof having(Proof lemma, Proof rest);
// The same proof with terms for some variables. It must bind none of theirs.
Proof instantiate(const Proof& proof, const Substitution& substitution);

}  // namespace algebra
