// A program of any other language, as boxes with arrows between them. Each language's reader yields
// one, and `translate` makes the URM program.
//
// S's `[A] IF X != 0 GOTO A` is one box that tests X1 != 0, whose `next` is itself.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "urm/formula/formula.hpp"

namespace urm {

struct Box {
  enum class Kind {
    assign,    // `variable` becomes `formula`.
    test,      // Goes `otherwise` unless `formula` holds.
    take,      // Takes 1 from `variable`, or goes `otherwise` if that is 0.
    multiply,  // A fraction. Goes `otherwise`, which is no step, unless all of `takes` is there.
    go,
    halt,  // It is no step.
  };
  using Amounts = std::map<std::uint64_t, std::uint64_t>;  // The exponent of each prime.

  Kind kind = Kind::halt;
  // Boxes count from 0, and the run starts at the first. Any number past the last halts.
  std::size_t next = 0;
  std::size_t otherwise = 0;
  std::string variable{};
  // Its letters are variables. It has only numbers, +, -, *, /, mod, comparisons, and, or and not.
  Formula formula{};
  Amounts takes{};
  Amounts gives{};
  bool silent = false;  // It is no step of its language, as when LOOP reads its count.

  std::uint64_t line = 0;
  std::vector<std::string> labels{};  // A fraction has its number, from 1.
  std::string written{};              // With any label, as in "L0: R1- -> L1, L3".

  [[nodiscard]] bool forks() const { return kind >= Kind::test && kind <= Kind::multiply; }
};

struct Flowchart {
  std::vector<Box> boxes;
  // Variables that the text does not have, each with its meaning, as in "left2" for "the rounds
  // that the LOOP at line 2 has left".
  std::map<std::string, std::string> unwritten{};
  std::vector<std::string> start{};  // Inputs that the text gives, as on a command line.
  std::vector<std::string> warnings{};
};

// The variable that holds a prime's exponent.
inline std::string exponent_of(std::uint64_t prime) {
  return 'e' + std::to_string(prime);
}

}  // namespace urm
