// A user's text, written so that it stays text.
#pragma once

#include <string>
#include <string_view>

namespace cli {

// A field of RFC 4180. One that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_text(std::string_view text);

// For a cell of a LaTeX table.
std::string latex_text(std::string_view text);

}  // namespace cli
