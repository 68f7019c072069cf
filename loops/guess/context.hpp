// What is known at one place in an argument: its variables, the hypotheses about them, and some
// valuations in which all those hold.
#pragma once

#include "algebra/arithmetic/prover.hpp"
#include "algebra/normal.hpp"
#include "algebra/valuation.hpp"
#include "loops/names.hpp"

namespace loops {

// The hypothesis that `variable` is `value`, which may have negative coefficients.
Term definition(Term variable, const Polynomial& value);

class Context {
 public:
  using Valuations = std::vector<std::shared_ptr<const Valuation>>;

  Context(Terms& terms, Prover& prover) : terms_(&terms), prover_(&prover) {}

  [[nodiscard]] Terms& terms() const { return *terms_; }
  [[nodiscard]] std::size_t variables() const { return variables_; }
  // These mention no variable that is defined.
  [[nodiscard]] const std::vector<Term>& facts() const { return facts_; }
  // Those that tell this case from others. The rest follow from them.
  [[nodiscard]] const std::vector<Term>& guards() const { return guards_; }
  [[nodiscard]] const Valuations& valuations() const { return valuations_; }

  // Brings variables into scope, up to `count` in all. `valuations` take the place of the old ones.
  void widen(std::size_t count, std::vector<Valuation> valuations);
  void widen(std::size_t count);
  void suppose(Term guard);
  void learn(Term fact);
  void define(const Values& values);
  // Looks for more valuations, if there are few.
  void replenish();
  // Some other valuations, in which numbers may be large.
  [[nodiscard]] Valuations large_valuations() const;

  // The value of a register's content, a variable or a number with some successors.
  [[nodiscard]] Polynomial value(Term content) const;

  // Whether no valuation refutes `test`.
  [[nodiscard]] bool plausible(Term test) const;
  // Null if no proof is found. `also` are hypotheses besides the facts.
  [[nodiscard]] Proof prove(Term goal, const std::vector<Term>& also = {}) const;
  // The same, from these hypotheses and the definitions alone.
  [[nodiscard]] Proof prove_from(std::vector<Term> hypotheses, Term goal,
                                 bool further = false) const;
  // If that finds none, the prover goes further.
  [[nodiscard]] Proof prove_further(Term goal, const std::vector<Term>& also = {}) const;
  // Also tries lemmas that the valuations suggest, and induction on each variable that a function
  // of the goal recurs on.
  [[nodiscard]] Proof prove_hard(Term goal) const;
  // Falsity, from the facts that have to do with `suspect`, or from all.
  [[nodiscard]] Proof refute(Term suspect = nullptr, bool further = false) const;
  // Whether `test` is proved or refuted, if either.
  [[nodiscard]] std::optional<bool> decide(Term test) const;

 private:
  [[nodiscard]] std::vector<Term> facts_about(std::uint64_t mask) const;
  [[nodiscard]] Proof prove_by_naming(Term goal) const;
  [[nodiscard]] Proof prove_by_induction(Term goal) const;
  bool mend(Valuation& valuation) const;
  void add_valuations(Valuations& valuations, std::size_t count, bool large) const;

  Terms* terms_;
  Prover* prover_;
  std::size_t variables_ = 0;
  std::vector<Term> facts_;
  std::vector<Term> guards_;
  std::shared_ptr<const Values> definitions_ = std::make_shared<Values>();
  Valuations valuations_;
};

}  // namespace loops
