// Searches for what a program computes, or for whether it computes a stated formula.
//
// A walk of the program ends in leaves, each with what is known there and what the result is. A
// formula is proved by closing each leaf: for `half`, the leaf where x is even must give x / 2, and
// the other must never halt. To find a formula, it guesses some from runs and tries those.
#pragma once

#include "loops/finding/trials.hpp"

namespace loops {

// The first cells of a run, and the names of the variables in them.
struct Start {
  std::vector<std::string> letters;
  std::vector<Term> cells;
};

class Search {
 public:
  // Both must outlive the search.
  Search(const Question& question, Budget& budget);

  // Nothing in the answer has been checked yet. It is out of time, rather than throw OutOfTime.
  Answer run();

  // If the answer is `proved`: why, for its formula.
  [[nodiscard]] const Argument& argument() const { return *root_; }
  [[nodiscard]] const Chart& chart() const { return chart_.value(); }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] const Start& start() const { return start_; }
  [[nodiscard]] Term term(const urm::Formula& formula);

 private:
  struct Survey {
    Leaves leaves;
    Argument* root = nullptr;
    std::vector<Case> cases;
    std::vector<Term> tried;  // Against these leaves.

    // Whether every leaf says what the result is, by the inputs alone.
    [[nodiscard]] bool is_exact() const { return !leaves.empty() && cases.size() == leaves.size(); }
  };

  void prepare();
  bool settle_stated();
  bool find_formula();
  Survey survey(bool thorough);
  template <class Prove>
  bool try_formula(Term candidate, Prove prove_it);
  bool closes(Survey& walk, Term candidate);
  bool proves_afresh(Term candidate);
  bool try_short_formulas(Survey& walk, bool trust_silence);
  void doubt(const Context& context, std::size_t most);
  std::vector<Example> examples(const std::vector<Case>& cases, bool trust_silence);

  State first_state();
  Leaves explore(const Tactics& tactics);
  bool prove(Term formula);
  bool prove_by_branches(State state, Term formula, const Tactics& tactics);
  bool close(const Leaves& leaves, Term formula);
  bool close(const Leaf& leaf, const State& state, Term formula);
  void succeed();

  // counterexample.cpp
  bool refute_by_trials(Word blocks, std::size_t suspects);
  bool refute_by_cases();
  bool never_halts(const Valuation& input);
  bool refute_at(const Input& input, const std::optional<urm::Value>& result);

  const Question& question_;
  Budget& budget_;
  Terms terms_{budget_};
  Prover prover_{terms_};
  std::optional<Chart> chart_;
  std::optional<Walker> walker_;
  Start start_;
  std::vector<Example> trials_;    // The smallest inputs in order, and some larger ones.
  std::vector<Case> cases_;        // From all walks so far.
  std::vector<Valuation> doubts_;  // Inputs at leaves that could not be closed.
  Argument* root_ = nullptr;
  Answer answer_;
};

}  // namespace loops
