// A picture of a sweep. Each depth has two panels: the mispredictions of each predictor as bars,
// which are also the key to the colours, and its speed-up against the check cost as a line.
#pragma once

#include <string>

#include "urm/lab/sweep.hpp"

namespace cli {

// An SVG document. `subject` is the program and its inputs.
std::string sweep_plot(const urm::Sweep& sweep, const std::string& subject);

}  // namespace cli
