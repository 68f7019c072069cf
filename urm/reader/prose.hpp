// Remarks: words that stand among the instructions with no comment sign. They are passed over only
// where they cannot be code.
#pragma once

#include <optional>

#include "urm/reader/line.hpp"

namespace urm {

// Where the first instruction or call among these words starts.
std::optional<Word> instruction_in(Line line);

// Fails if `line` holds an instruction.
void require_prose(const Line& line, const Text& text);

// Fails unless `line`, which follows the closing bracket of an instruction, is a remark. It must
// not read as a condition or a count for it. A Jump has a condition to remark on.
void require_remark(const Line& line, bool after_jump, const Text& text);

// The text of `/comment ...`, `/ ...` or `/* ... */`, if `line` is one of these.
std::optional<std::string_view> slashed_comment(Line line, const Text& text);

}  // namespace urm
