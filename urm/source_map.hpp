// The way back from a plain program to what its user wrote: calls, or another language. All that a
// person reads of an instruction or a register is worded here.
#pragma once

#include <array>

#include "urm/languages/language.hpp"
#include "urm/reader.hpp"

namespace urm {

// A number that is held in one register, or as the gap between two, where `low` <= `high`.
struct Gap {
  Gap(Register its_high = {}, std::optional<Register> its_low = {})
      : high(its_high), low(its_low) {}

  Register high;
  std::optional<Register> low;

  bool operator==(const Gap&) const = default;
};

Value held_in(const Store& store, const Gap& gap);

struct Variable {
  std::string name;  // Where it is in scope, as in "R2", "main.R2", "X1" or "e5".
  Gap gap;
  std::string column{};   // Its name in a table of the whole run, as in "add.R2".
  std::string meaning{};  // If the text does not have that name, as in "the exponent of 5".
};

// A program in another language, and what is asked of it.
struct Translation {
  // `.invariant`. The letters of its test are variables, or else inputs with a ' before them.
  struct Hint {
    std::size_t box;
    Formula test;
    std::uint64_t line;
  };
  // Where a box went. Each step of the language has one S(clock), and just before that the
  // variables are as the language has them before the step.
  struct Placed {
    std::uint64_t entry = 0;
    std::optional<std::uint64_t> tick{};
    // An instruction that runs just if it goes `next`, and one just if it goes `otherwise`.
    std::array<std::optional<std::uint64_t>, 2> ways{};
  };

  const Language* language = nullptr;
  Flowchart chart;
  std::string text{};    // With its typesetting undone.
  std::string result{};  // A variable, "steps", or empty for a Fractran program's whole number.
  std::uint64_t first_input = 1;
  std::vector<Hint> hints{};
  std::map<std::uint64_t, std::string> comments{};  // By line.

  // What `translate` adds.
  std::vector<Variable> variables{};
  std::vector<Placed> placed{};
  Register clock{};
  Register cofactor{};  // What a start number has of the primes that no fraction has, less 1.

  [[nodiscard]] bool is_fractran() const { return language == &kFractran; }
  [[nodiscard]] const Variable* variable(std::string_view name) const;
};

// A listing has one if its program is other than it was written.
struct SourceMap {
  struct Subprogram {
    std::string name;
    unsigned first_instruction = 1;
    std::set<Register> registers{};
    Program code{};  // A call stands in it as a Z.
    std::vector<std::string> written{};
    std::map<std::uint64_t, std::string> labels{};
    std::vector<std::string> comments{};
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
// Of a listing that has calls: the subprogram of that one, or without one the program itself.
const SourceMap::Subprogram& subprogram_of(const Listing& listing, std::optional<std::size_t> call);

// The variables that there are at an instruction, or at the end if it is past the last. In a call
// they are the subprogram's, as "R1", and after them its callers', as "main.R1".
std::vector<Variable> variables_at(const Listing& listing, std::uint64_t instruction);
// The one of those that `word` names, in any spelling. Rn is also any other register of a URM
// program. Throws input::Error, with no place, if there is none.
Variable variable_named(const Listing& listing, std::uint64_t instruction, std::string_view word);
// Each column that some variable has, once.
std::vector<std::string> all_columns(const Listing& listing);

// Whether the source has a place for it. A translation has none within a step, nor for what
// fetches its result.
bool is_the_sources(const Listing& listing, std::uint64_t instruction);

// As in "instruction 3 (row)", "instruction 1 (again) of add, called at line 10", "line 4 (B)" or
// "the fraction 3/2".
std::string place_of(const Listing& listing, std::uint64_t instruction);

// What it is a part of, as it was written: "J(3,2,5)", "add[3,1 -> 3]" or "IF X1 != 0 GOTO C".
std::string written_at(const Listing& listing, std::uint64_t instruction);

// What names it in a column or after `.invariant`: its number in its own block; or its label, if
// each box has one; or else its line.
std::string number_at(const Listing& listing, std::uint64_t instruction);
std::string number_of(const Flowchart& chart, std::size_t box);

// The box that has `word` as its label, line or fraction. Throws input::Error, with no place.
std::size_t box_named(const Translation& translation, std::string_view word);

}  // namespace urm
