// Errors and warnings as the playground gives them. The libraries advise on a command line, which
// the page has not, so a flag becomes a line of the program or one of the page's boxes.
#pragma once

#include <string>
#include <vector>

#include "cli/base/json.hpp"

namespace cli {

// The name under which the editor's text is read.
constexpr std::string_view kProgramField = "program";

// A sentence that names a flag or a command for which the page has nothing is left out.
std::string for_the_page(std::string advice);

// Its `message`, the `field` and `line` that it is about if any, and whether a proof was
// `rejected`. The field of a program that `.use` names is its file name.
Json problem_json(const input::Error& error);

// Each with its `message`, `field` and `line`.
Json warnings_json(const std::vector<std::string>& warnings);

}  // namespace cli
