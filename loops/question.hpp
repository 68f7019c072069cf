// What is asked of the search, and what it can tell a person.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "urm/formula/formula.hpp"

namespace loops {

// `.invariant`: a test that should hold whenever the run is about to execute an instruction.
struct Hint {
  std::uint64_t instruction;  // Counted from 0, as all are here.
  urm::Formula test;
};

struct Question {
  urm::Program program;
  urm::Store numbers;                            // The registers that start at a number...
  std::map<urm::Register, std::string> letters;  // ...and those that start at a letter.
  urm::Register result{1};
  std::optional<urm::Formula> formula{};  // With no letters but those. Without one, it is found.
  std::vector<Hint> hints{};
};

enum class Status { proved, refuted, unproved };

// How a proof gets past a loop. In the texts, R3 is a register's present value.
struct LoopReason {
  std::uint64_t instruction;            // Its head.
  std::vector<std::string> invariants;  // As in "R3 = x * R4".
  std::string measure;                  // What falls in each round. Empty if the loop never ends.
  std::string where;                    // The case that this is for, as in "x < y". Often empty.
};

struct Counterexample {
  urm::Bindings input;
  std::optional<urm::Value> expected;  // Nothing for `diverges`.
  std::optional<urm::Value> result;    // Likewise.
  bool should_halt = false;            // If the formula says `halts`, and so expects no number.
};

struct Answer {
  Status status = Status::unproved;
  std::optional<urm::Formula> formula;  // The stated one, or the one found, or the best guess.
  std::uint64_t tested = 0;             // Inputs on which program and formula agreed.

  std::vector<LoopReason> loops;                 // If proved.
  std::optional<Counterexample> counterexample;  // If refuted.

  // If unproved:
  std::optional<std::uint64_t> stuck_loop;  // The head of the loop that it could not get past.
  std::string obstacle;                     // In words, as in "no reason was found why it ends".
  std::optional<urm::Formula> domain;       // Where it halts, in `halts` and `diverges`, if proved.
  bool out_of_time = false;                 // Or interrupted.
  std::vector<std::size_t>
      rejected_hints;  // Positions in `hints`, of those that it could not keep.
};

}  // namespace loops
