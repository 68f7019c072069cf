// The way back from a plain program to what its user wrote: calls, or another language. All that a
// person reads of an instruction or a register is worded here.
#pragma once

#include "urm/languages/language.hpp"
#include "urm/reader.hpp"

namespace urm {

// A variable of the source is one register, or the gap between two, where `low` <= `high`.
struct Variable {
  std::string name;  // As in "R2", "add.R2", "X1" or "e5".
  Register high{};
  std::optional<Register> low{};
  std::string meaning{};  // If the text does not have that name, as in "the exponent of 5".
};

// Of a program in another language. Each of its steps starts with S(clock), and there the variables
// are as the language has them.
struct Translation {
  const Language* language = nullptr;
  std::vector<Box> boxes;
  std::vector<Variable> variables{};
  Register clock{};
  std::vector<std::uint64_t> entries{};  // The first instruction of each box, and of the end.
  std::string result{};                  // A variable, "steps", or empty for a whole number.
};

// A listing has one if its program is other than it was written.
struct SourceMap {
  struct Subprogram {
    std::string name;
    unsigned first_instruction = 1;
    std::set<Register> registers{};
    std::vector<std::string> written{};
    std::map<std::uint64_t, std::string> labels{};
  };

  // For each instruction, the one in its own block that it stands for, or else its box. Those that
  // fetch the result of a translation have the number of boxes.
  std::vector<std::uint64_t> parts;
  std::vector<Subprogram> subprograms{};  // With calls. The first is the one that runs.
  std::vector<std::size_t> callees{};     // The subprogram of each of Listing::calls.
  std::optional<Translation> translation{};
};

// Nothing for a URM program.
const Translation* translation_of(const Listing& listing);

// The call whose subprogram has this instruction. What passes the values is the caller's.
std::optional<std::size_t> frame_at(const Listing& listing, std::uint64_t instruction);

// The variables that there are at an instruction, or at the end if it is past the last. In a call
// they are the subprogram's, as "R1", and after them its callers', as "main.R1".
std::vector<Variable> variables_at(const Listing& listing, std::uint64_t instruction);

// As in "instruction 3 (row)", "instruction 1 (again) of add, called at line 10", "line 4 (B)" or
// "the fraction 3/2".
std::string place_of(const Listing& listing, std::uint64_t instruction);

// What it is a part of, as it was written: "J(3,2,5)", "add[3,1 -> 3]" or "IF X1 != 0 GOTO C".
std::string written_at(const Listing& listing, std::uint64_t instruction);

// What names it in a column or after `.invariant`: its number in its own block, its line, or its
// fraction's number.
std::uint64_t number_at(const Listing& listing, std::uint64_t instruction);

}  // namespace urm
