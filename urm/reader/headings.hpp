// What stands above the first instruction with no comment sign: a title, or the heading of a table.
// It is passed over unless it may be code or first values, and with a warning if that is in doubt.
#pragma once

#include "urm/reader/block.hpp"

namespace urm {

// Whether `line` has only words, as the heading of a table does.
bool may_be_heading(Line line);
// Whether one of them is such as "Instruction".
bool names_column(Line line);

// Whether it may be a title, as "Exercise 3" and "Add R1 and R2" may, and "DEC 3" may not.
bool may_be_title(const Line& line);
// Whether it is one beyond doubt, above a machine whose code has one of `marks` in it.
bool is_title(const Line& line, std::string_view marks);

// Fails unless `heading` can be passed over above the code of `block`. Returns a warning, if any.
std::optional<std::string> check_heading(Line heading, const CodeBlock& block);

}  // namespace urm
