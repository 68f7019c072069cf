// A program for a handout, with no run.
#pragma once

#include <string>

#include "urm/reader.hpp"

namespace cli {

// Its flow chart, in Graphviz's language.
std::string flow_chart(const urm::Listing& listing);

// Its lines, as a table for LaTeX.
std::string latex_listing(const urm::Listing& listing);

}  // namespace cli
