// The words and formulas that the readers of several languages have in common.
#pragma once

#include "urm/languages/flowchart.hpp"

namespace urm {

// Takes the next word if it is `lower`, in any letter case.
bool accept_word(Line& line, std::string_view lower);
// Takes "goto" or "go to".
bool accept_goto(Line& line);

// The text from `first` up to `rest`, as a box shows it.
std::string shown(Word first, const Line& rest);

Formula constant(Value number);
Formula value_of(std::string variable);
Formula applied(Form form, Formula left, Formula right);

}  // namespace urm
