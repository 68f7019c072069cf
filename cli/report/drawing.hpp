// The flow graph as SVG, laid out by Graphviz. The page's style sheet supplies the colours.
#pragma once

#include <string>

#include "cli/report/graph.hpp"
#include "urm/reader.hpp"

namespace cli {

// An <svg> element. Throws input::Error if `dot` is missing, fails or takes too long.
std::string draw(const Graph& graph, const urm::Listing& listing);

// As in "R2 = R4", or nothing for an edge that has no test.
std::string edge_test(const Graph::Edge& edge, const urm::Listing& listing);

// The name that a register has at an instruction. A translation's registers keep their numbers.
std::string register_at(const urm::Listing& listing, std::uint64_t instruction,
                        urm::Register holder);

}  // namespace cli
