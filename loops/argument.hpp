// Why a program does what is claimed of it, as plain data: a tree that follows the program's steps
// on registers that hold terms. Every search yields one, and certify/ turns it into a derivation,
// so nothing here is trusted.
//
// It is Floyd's method. Each loop has a cut point, with invariants that hold at every visit there.
// For `J(2,3,5) S(1) S(3) J(1,1,1)` on x and y, the run `enters` a cut point where R1 = x + R3 and
// R3 <= y. From there it takes `cases` on R3 = y. If so it `steps` and `halts` with x + y. If not
// it `steps` round and `repeats`, with the invariants proved again and y - R3 smaller.
#pragma once

#include <deque>

#include "algebra/proof.hpp"
#include "loops/names.hpp"

namespace loops {

struct Argument;

// An instruction, with a store that stands for every visit there.
struct CutPoint {
  struct Invariant {
    Term test;
    bool needed = true;  // One that is not is left out, with its proofs.
  };

  std::uint64_t instruction;
  std::vector<Term> variables;
  std::vector<Term> cells;
  std::vector<Invariant> invariants{};
  Argument* onward = nullptr;  // What happens from here, given the invariants.

  // For the explanation: the cells that matter here and their values, and the facts on entering.
  std::vector<std::pair<Cell, Polynomial>> values{};
  std::vector<Term> where{};

  // Puts `terms` for its variables.
  [[nodiscard]] Substitution at(const std::vector<Term>& terms) const;
};

// That the claim holds from each cut point, by induction on `count`. With a bound, that is a number
// which the measure is below. Without one the claim is that the program never halts, and `count`
// is how many more steps it takes at least.
struct Induction {
  Term count;
  std::vector<CutPoint> cut_points;
  Term bound = nullptr;  // A test of `count` and the variables of the one cut point.
  Proof never_zero{};    // Falsity, from the invariants and the bound at 0.
  Polynomial measure{};
};

// For all values of the variables of `from`, there are values for those of `to` such that the run
// gets there in one step or more. It is proved once, however often it is applied.
struct Lemma {
  CutPoint from;
  CutPoint to;
};

// The present store is that of a cut point.
struct Arrival {
  Induction* induction = nullptr;  // Unless the cut point is a lemma's.
  std::size_t cut_point = 0;
  std::vector<Term> values{};       // For its variables.
  std::vector<Proof> invariants{};  // At those values.
  Term count = nullptr;             // With a bound, a number for which it holds...
  Proof bounded{};                  // ...and the proof of that.
};

struct Argument {
  enum class Kind {
    open,
    steps,    // Along `stretch`, the way `taken`, which `proof` justifies if it branches.
    cases,    // On `test`, and its negation.
    have,     // The claim of `proof` is a hypothesis from here on.
    absurd,   // `proof` is of falsity.
    choice,   // The formula is an `if`: its two branches, under its test and the negation.
    any,      // The formula claims nothing.
    search,   // The formula is a `mu`. Some number, `test`, passes; or else none does.
    halts,    // `proof` is that the result equals the formula, or itself if that is `halts`.
    enters,   // A loop, whose induction starts here.
    repeats,  // A loop whose induction this is part of.
    applies,  // `lemma`, at whose start it arrives. It goes on from `after`.
    returns,  // It arrives at the end of the lemma that this is part of.
    reaches,  // The store that is claimed. The arrival has an equation for each cell that differs.
  };

  Kind kind = Kind::open;
  std::vector<Argument*> next{};
  Term test = nullptr;
  Proof proof{};
  const Stretch* stretch = nullptr;
  bool taken = false;
  Arrival arrival{};
  const Lemma* lemma = nullptr;
  const CutPoint* after = nullptr;  // The lemma's end, with the arrival's values and new variables.
};

// Owns the parts of arguments, which point at each other.
struct Arguments {
  Argument* add(Argument node = {}) { return &nodes.emplace_back(std::move(node)); }

  std::deque<Argument> nodes;
  std::deque<Induction> inductions;
  std::deque<CutPoint> cut_points;
};

// The cells after a stretch's moves.
void perform(const Stretch& stretch, std::vector<Term>& cells, Terms& terms);

// Drops the facts, cases and invariants that nothing rests on. The argument applies no lemma.
void trim(Argument& argument, Budget& budget);

}  // namespace loops
