// Proves tests from hypotheses. It supposes the contrary, and asks the simplex method for values
// that fit the comparisons. If there are none, that is a proof. If there are, it looks for what
// they get wrong (a disjunction, a fraction, a product, a function) and splits on that.
//
// For the goal 2x != 7, it supposes 2x = 7. The simplex method gives x = 7/2, so it splits on x
// >= 4. Neither case has values, and the two refutations are the proof.
#pragma once

#include <map>

#include "algebra/arithmetic/situation.hpp"

namespace algebra {

class Prover {
 public:
  explicit Prover(Terms& terms) : terms_(terms) {}

  // Null if it finds no proof. To go `further` is for a second attempt: it costs more, and also
  // has the instances of instances.hpp.
  Proof prove(const std::vector<Term>& hypotheses, Term goal, bool further = false);
  Proof prove(Situation known, Term goal, bool further = false);

  // A goal gets a quarter of the usual work while this is set.
  bool sparing = false;
  // How many goals have been given up for lack of work.
  std::size_t cut_short = 0;

  // That `function` holds at `number`, by induction on the new variable `fresh`.
  Proof induct(const std::vector<Term>& hypotheses, Term function, Term number, Term fresh);

 private:
  Terms& terms_;
  struct Answer {
    Proof proof;
    bool final;  // Unless more work may change it.
  };

  std::map<std::vector<std::size_t>, Answer> answers_;
  bool in_theorem_ = false;
};

}  // namespace algebra
