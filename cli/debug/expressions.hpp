// Conditions and breakpoints as they are typed at the debugger, in the names that the program's
// source has where the run stands.
#pragma once

#include <string>
#include <string_view>

#include "urm/debug/breakpoint.hpp"

namespace cli {

// The first word of `text`, which is left with the rest.
std::string_view take_word(std::string_view& text);

// Whether `text` has a comparison in it.
bool compares(std::string_view text);

// One place of the source. In a subprogram it is an instruction for each call.
struct Location {
  std::vector<std::uint64_t> instructions;
  std::string described;  // As in "instruction 3 of add".
};

// What the user calls one breakpoint.
struct Stopping {
  std::vector<urm::Breakpoint> parts;
  std::string described;  // As in "at instruction 3 if R1 > 5".
};

struct Scope {
  const urm::Listing& listing;
  std::uint64_t instruction;
  const input::Limits& limits;

  // `R3`, gdb's `$r3`, `add.R1` or `X2`.
  [[nodiscard]] urm::Variable variable(std::string_view word) const;
  // `R1 == 5` or `R2 >= R3`, and how it is shown.
  [[nodiscard]] std::pair<urm::Condition, std::string> condition(std::string_view text) const;
  // A number or a label, perhaps after a subprogram's name, as in `add:2`. Without one, here.
  [[nodiscard]] Location location(std::string_view word) const;
  // `3`, `loop if R1 > 5`, `R1`, `R1 if R2 == 0`, `R1 == 5` or `if R1 == 5`. With `watching`, a
  // first word is a variable even if it could be a label.
  [[nodiscard]] Stopping breakpoint(std::string_view text, bool watching) const;
};

}  // namespace cli
