// Runs Graphviz's dot.
#pragma once

#include <string>

namespace cli {

// The graph as an SVG file. Throws input::Error if dot is missing, fails or takes too long.
std::string svg_of(const std::string& graph);

// The same, as an <svg> element for HTML.
std::string lay_out(const std::string& graph);

}  // namespace cli
