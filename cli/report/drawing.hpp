// The flow graph as SVG, laid out by Graphviz. It is given numbers and instructions, and never a
// user's own text. The page's style sheet supplies the colours.
#pragma once

#include <string>

#include "cli/report/graph.hpp"
#include "urm/reader.hpp"

namespace cli {

// An <svg> element. Throws input::Error if `dot` is missing, fails or takes too long.
std::string draw(const Graph& graph, const urm::Listing& listing);

// As in "R2 = R4", or nothing for an edge that has no test.
std::string edge_test(const Graph::Edge& edge, const urm::Listing& listing);

}  // namespace cli
