// The report as one HTML page that needs nothing else. Every part of it has a bound, so that the
// whole stays under 2 MB whatever the program and the run.
#pragma once

#include <optional>
#include <string>

#include "cli/running/run_summary.hpp"

namespace cli {

struct Page {
  std::string html;
  std::optional<input::Error> no_picture;  // Why the flow graph is only a table.
};

// `run` is certified. Its first part is run again, to watch the guesses.
Page report_page(const RunSummary& run);

}  // namespace cli
