// Undoes the frame of a program that is a list in Lean, or in a language like it:
//
//   def twice : Program := [                 P=                     [
//     Instr.J 0 1 5,  -- finished?    ->           J 0 1 5,  #  finished?
//
// Every byte keeps its place, so an error still points into the text as it was typed.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace urm {

// Nothing, unless `typed` has such a definition, or an instruction such as `Instr.J` or `.J`.
std::optional<std::string> undo_lean(std::string_view typed);

}  // namespace urm
