// Runs Graphviz's dot.
#pragma once

#include <string>

namespace cli {

// The graph `dot_text` as an <svg> element for HTML. Throws input::Error if dot is missing, fails
// or takes too long.
std::string lay_out(const std::string& dot_text);

}  // namespace cli
