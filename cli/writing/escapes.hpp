// A user's text, written so that it stays text.
#pragma once

#include <string>
#include <string_view>

namespace cli {

// For an element or a quoted attribute of HTML or XML. What XML cannot hold at all, such as control
// characters and invalid UTF-8, becomes U+FFFD.
std::string markup_text(std::string_view text);

// A field of RFC 4180. One that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_text(std::string_view text);

// One word of a command that a user may paste into a shell.
std::string shell_word(std::string_view text);

// For a string in quotes of Graphviz's language.
std::string dot_text(std::string_view text);

// For a cell of a LaTeX table.
std::string latex_text(std::string_view text);

}  // namespace cli
