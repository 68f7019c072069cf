// The report as one HTML page that needs nothing else. Every part of it has a bound, so that the
// whole stays under 2 MB whatever the program and the run.
#pragma once

#include <string>

#include "cli/report/graph.hpp"
#include "cli/running/run_summary.hpp"

namespace cli {

struct Report {
  const RunSummary& run;  // Certified.
  const urm::Store& input;
  const Observation& seen;
  const Graph& graph;
  std::string picture;     // An <svg> element, or nothing.
  std::string no_picture;  // Why there is none.
};

std::string page(const Report& report);

}  // namespace cli
