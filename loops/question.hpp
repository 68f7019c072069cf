// What is asked of the search, and what it can tell a person.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "urm/source_map.hpp"

namespace loops {

// `.invariant`: a test that should hold whenever the run is about to execute an instruction.
struct Hint {
  std::uint64_t instruction;  // Counted from 0, as all are here.
  urm::Formula test;
};

// The user's variables at an instruction.
using Naming = std::function<std::vector<urm::Variable>(std::uint64_t instruction)>;

struct Question {
  urm::Program program;
  urm::Store numbers;                            // The registers that start at a number...
  std::map<urm::Register, std::string> letters;  // ...and those that start at a letter.
  urm::Register result{1};
  std::optional<urm::Formula> formula{};  // With no letters but those. Without one, it is found.
  std::vector<Hint> hints{};
  Naming naming{};  // If those are not just the registers.
};

enum class Status { proved, refuted, unproved };

// How a proof gets past a loop. In the texts, R3 is a register's present value.
struct LoopReason {
  // One that is no input. It is what `variable` held when the run last came to the head of `loop`,
  // or with no variable that loop's rounds so far, or with no loop some number.
  struct Letter {
    std::string name;
    std::optional<std::uint64_t> loop;
    std::string variable;
  };

  std::uint64_t instruction;            // Its head.
  std::vector<std::string> invariants;  // As in "R3 = x * R4".
  // What falls in each round. It is 0 if there is no second round, and empty if the loop never
  // ends.
  std::string measure;
  std::string where;  // The case that this is for, as in "x < y". Often empty.
  std::vector<Letter> letters{};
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

  std::vector<LoopReason> loops;        // If proved.
  std::vector<LoopReason> named_loops;  // The same by the question's naming, if it has one.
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
