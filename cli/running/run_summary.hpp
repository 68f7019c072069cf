// How a run ended, for people and for scripts.
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "urm/reader.hpp"
#include "urm/run.hpp"

namespace cli {

struct RunSummary {
  const urm::Listing& listing;
  const urm::Store& input;
  const urm::RunOptions& options;
  const urm::Outcome& outcome;
  bool certified;

  // As it is printed.
  [[nodiscard]] std::string result() const;
  // A few lines, without a final line end.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] Json json() const;
};

}  // namespace cli
