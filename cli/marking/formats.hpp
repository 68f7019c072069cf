// Marks as a table for people, as JSON for scripts, and as JUnit XML for CI servers.
#pragma once

#include <span>
#include <string>

#include "cli/marking/marks.hpp"

namespace cli {

std::string marks_table(std::span<const Sheet> sheets, bool coloured);
std::string marks_json(std::span<const Sheet> sheets);
std::string marks_junit(std::span<const Sheet> sheets);

}  // namespace cli
