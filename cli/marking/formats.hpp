// Marks as a table for people, as JSON for scripts, and as JUnit XML for CI servers.
#pragma once

#include <span>
#include <string>

#include "cli/marking/marks.hpp"

namespace cli {

// For scripts, as in "never-halts", and for people.
std::string_view key_of(Verdict verdict);
std::string_view words_of(Verdict verdict);

// As in "R1=6 R2=7 -> 42".
std::string case_text(const Mark& mark);
// What the program did instead.
std::string failure_text(const Mark& mark);
Json case_json(const Mark& mark);

std::string marks_table(std::span<const Sheet> sheets, bool coloured);
std::string marks_json(std::span<const Sheet> sheets);
std::string marks_junit(std::span<const Sheet> sheets);

}  // namespace cli
