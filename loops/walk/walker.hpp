// Symbolic execution: it runs a program on terms instead of numbers, and builds the argument as it
// goes. A Jump splits it into cases. A loop is passed by guessing invariants, and walking one round
// to prove them.
//
// `J(1,2,3) S(1)` on x and y ends in two leaves: x where x = y, and x + 1 where x != y.
#pragma once

#include <set>

#include "loops/argument.hpp"
#include "loops/guess/guess.hpp"
#include "loops/walk/chart.hpp"

namespace loops {

struct State {
  std::uint64_t at;
  std::vector<Term> cells;  // Each is a number, or a variable with some successors.
  Context context;
  Argument* hole;  // Where the argument goes on.
  std::size_t depth = 0;
};

// Where a walk ends. Its hole is still open.
struct Leaf {
  enum class Kind {
    left,     // It halts, or has left the loop that was being walked.
    back,     // It is at that loop's head again.
    endless,  // `forever` shows that it never halts.
    stuck,    // At the head of a loop, for which no reason was found why it ends.
  };

  Kind kind;
  State state;
  Argument* forever = nullptr;
};

using Leaves = std::vector<Leaf>;

struct Tactics {
  Term formula = nullptr;  // Whose functions are tried in invariants.
  // For a second walk, when the first has failed. No loop is taken as one path after another, and
  // each gets all the forms and equations that fit it.
  bool thorough = false;
};

class Walker {
 public:
  // A register of a hint is the variable `kFirstRegister` + its cell.
  static constexpr std::size_t kFirstRegister = std::size_t{1} << 24U;
  struct Hint {
    std::uint64_t instruction;
    Term test;
  };

  Walker(Chart& chart, Terms& terms, std::vector<Hint> hints)
      : chart_(chart), terms_(terms), hints_(std::move(hints)) {}

  // To the end of the program. If it is claimed `never` to halt, a loop need not be shown to end.
  Leaves run(State state, const Tactics& tactics, bool never = false);

  Argument* open() { return arguments_.add(); }
  // Fills the state's hole with a node of this kind, and returns the states after it.
  std::array<State, 2> fork(State state, Argument::Kind kind, Term test);
  // The claim of `lemma` is a hypothesis from here on, though the context is not told so.
  void have(State& state, const Proof& lemma);
  // Fills the hole if the facts contradict each other.
  static bool dismiss(const State& state, Term suspect = nullptr, bool further = false);

  // Positions of hints that could not be proved.
  std::set<std::size_t> rejected;
  // The head of the last loop whose registers were not all understood.
  std::optional<std::uint64_t> vague;

 private:
  class Attempt;

  // walker.cpp
  void go_on(State& state, Argument node);
  void walk(State state, const Loop* loop, Leaves& leaves);
  void step(State state, const Loop* loop, Leaves& leaves);
  void advance(State& state, const Stretch& stretch, bool taken, Term why);
  std::vector<std::pair<std::size_t, Term>> hints_at(const State& state) const;

  // passes.cpp. `entries` counts how often this loop has been begun anew, at another phase.
  Leaves pass(const Loop& loop, State state, std::size_t entries);
  Leaves pass_or_split(const Loop& loop, State state, std::size_t splits);
  Leaf trap(State state);
  State at_head(const Loop& loop, const State& entry, std::vector<Valuation> valuations);
  Body probe(const Loop& loop, const State& entry);
  Leaves pass_by(const Loop& loop, State state, const Body& body, const Guess& guess, bool phase,
                 std::size_t entries);
  Leaves pass_by_phase(const Loop& loop, State state, const Body& body, std::size_t entries);
  Leaves go_round_once(const Loop& loop, State state, std::size_t entries);
  Leaves begin_anew(const Loop& loop, Leaves leaves, std::size_t entries);
  template <class Continue>
  Leaves split(State state, Term test, Continue resume);

  // induction.cpp
  Leaves induct(const Loop& loop, const State& entry, const Body& body, Guess guess, bool phase);

  // exits.cpp
  void tidy_exit(Leaf& leaf, const State& entry, const Body& body, const Guess& guess, bool alone);

  Chart& chart_;
  Terms& terms_;
  std::vector<Hint> hints_;
  Tactics tactics_;
  bool never_ = false;
  std::size_t loops_ = 0;   // Around the walk in hand.
  std::size_t probes_ = 0;  // Likewise. In a probe, what will be proved later is taken on trust.
  Arguments arguments_;
};

// Counts one more for as long as it lasts.
class Within {
 public:
  explicit Within(std::size_t& count) : count_(++count) {}
  ~Within() { --count_; }
  Within(const Within&) = delete;
  Within& operator=(const Within&) = delete;

 private:
  std::size_t& count_;
};

// For a proof that cannot be missing, unless it was too much work.
inline Proof sure(Proof proof) {
  return proof ? std::move(proof) : throw TooHard();
}

}  // namespace loops
