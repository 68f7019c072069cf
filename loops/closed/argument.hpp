// The argument that a run never leaves a closed set. Each region is a cut point of one induction.
// That a form is a multiple of m is stated with two more variables, as form = m * (p - q).
#pragma once

#include <deque>

#include "algebra/arithmetic/integers.hpp"
#include "algebra/arithmetic/prover.hpp"
#include "loops/argument.hpp"
#include "loops/closed/set.hpp"

namespace loops::closed {

class SetArgument {
 public:
  // Throws TooHard if some step of the set's reasons is not proved.
  SetArgument(ControlGraph& graph, const Set& set, Terms& terms);

  // From the origin, which has these cells.
  [[nodiscard]] const Argument& argument() const { return *argument_; }
  [[nodiscard]] const std::vector<Term>& cells() const { return cells_; }

 private:
  // How far the run has come from a region's head, and what is known there.
  struct Place {
    const Region* region;
    std::uint64_t at;
    std::vector<Term> cells;
    Situation known;
    Integers integers;
    bool moved = false;
  };

  CutPoint cut_point(const Region& region);
  void learn(Place& place, const Proof& fact);
  Proof must_prove(const Situation& known, Term goal);
  Term test_of(const Constraint& constraint, const Place& place);

  Argument* follow(Place place);
  Argument* cases(Term test, Place place);
  Argument* step(Place& place, bool taken);
  Argument* arrive(Place place, std::size_t region, Argument::Kind kind);

  ControlGraph& graph_;
  const Set& set_;
  Terms& terms_;
  Prover prover_{terms_};
  Induction induction_{terms_.variable(0), {}};
  std::vector<Term> registers_;  // The variables for the cells at a head.
  std::vector<Turn>::const_iterator turn_;
  Arguments arguments_;
  std::vector<Term> cells_;
  Argument* argument_ = nullptr;
};

}  // namespace loops::closed
