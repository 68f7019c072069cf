// Searches for what a program computes, or for whether it computes a stated formula.
//
// A walk of the program ends in leaves, each with what is known there and what the result is. A
// formula is proved by closing each leaf: for `half`, the leaf where x is even must give x / 2, and
// the other must never halt. To find a formula, it guesses some from runs and tries those.
#pragma once

#include <memory>

#include "loops/finding/trials.hpp"

namespace loops {

// The first cells of a run, and the names of the variables in them.
struct Start {
  std::vector<std::string> letters;
  std::vector<Term> cells;
  Substitution fixed{};  // Letters that the search put for numbers, each with its number.
};

class Search {
 public:
  // The budget must outlive the search.
  Search(Question question, Budget& budget);

  // Nothing in the answer has been checked yet. It is out of time, rather than throw OutOfTime.
  Answer run();

  // Why the answer's formula holds if it is `proved`, and else why its domain does, if it has one.
  [[nodiscard]] const Argument& argument() const { return *winner().root_; }
  [[nodiscard]] Term goal() const { return winner().goal_; }
  [[nodiscard]] const Chart& chart() const { return winner().chart_.value(); }
  [[nodiscard]] const Start& start() const { return winner().start_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }

 private:
  struct Survey {
    Leaves leaves;
    Argument* root = nullptr;
    std::vector<Case> cases;
    std::vector<Term> tried;  // Against these leaves.

    // Whether every leaf says what the result is, by the inputs alone.
    [[nodiscard]] bool is_exact() const { return !leaves.empty() && cases.size() == leaves.size(); }
  };

  // A leaf within one branch of the formula that was last proved, and that branch.
  struct Ending {
    Leaf leaf;
    Term formula;
  };

  [[nodiscard]] Term term(const urm::Formula& formula);
  template <class Work>
  bool succeeds(Work work) {
    bool done = false;
    cut_short_ |= !budget_.attempt(kWorkOnOneStage, [&] { done = work(); });
    return done;
  }
  template <class Work>
  void walk_with(Work work) {
    cut_short_ |= !budget_.attempt(prover_.sparing ? kWorkOnOneWalk / 8 : kWorkOnOneWalk, work);
  }
  [[nodiscard]] bool is_open() const {
    return answer_.status != Status::refuted && !trials_.empty();
  }
  void prepare();
  bool settle();
  bool look();
  bool persist();
  bool try_all_ways();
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
  bool prove(Term formula) { return prove(formula, false) || prove(formula, true); }
  bool prove(Term formula, bool thorough);
  std::array<State, 2> branch(State state, Term test);
  bool prove_by_branches(State state, Term formula, const Tactics& tactics);
  bool close(const Leaves& leaves, Term formula);
  bool close(const Leaf& leaf, const State& state, Term formula);
  bool succeed();

  // detours.cpp
  [[nodiscard]] const Search& winner() const { return detour_ ? detour_->winner() : *this; }
  [[nodiscard]] Search& winner() { return detour_ ? detour_->winner() : *this; }
  bool prove_as_found();
  bool prove_in_general();
  bool prove_in_general(const std::vector<urm::Register>& freed);
  bool restate(const urm::Formula& formula);
  void fix(const urm::Bindings& numbers);
  void find_domain();

  // minimisation.cpp
  bool prove_mu(State state, Term test, bool thorough);
  bool find_mu();

  // counterexample.cpp
  bool refute_by_trials(Word blocks, std::size_t suspects);
  bool refute_by_cases();
  bool never_halts(const Valuation& input);
  bool refute_at(const Input& input, const std::optional<urm::Value>& result);

  // In units of the budget. All of a search comes to some seconds.
  static constexpr std::uint64_t kWorkOnOneWalk = 30'000'000;
  static constexpr std::uint64_t kWorkOnOneStage = 4 * kWorkOnOneWalk;

  const Question question_;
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
  Term goal_ = nullptr;             // The formula that `root_` is for.
  std::vector<Argument*> choices_;  // Its nodes for the `if`s of that.
  std::vector<Ending> endings_;
  std::set<std::size_t> held_;      // The hints that some whole walk has kept.
  std::unique_ptr<Search> finder_;  // For the same question with no formula.
  std::unique_ptr<Search> detour_;  // The search for another question, if that has the proof.
  bool found_ = false;              // By `finder_`.
  bool generalises_ = true;
  bool cut_short_ = false;  // Whether some stage has run out of work.
  Answer answer_;
};

}  // namespace loops
