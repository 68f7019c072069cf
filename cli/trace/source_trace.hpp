// The steps of a translated program in its own language.
#pragma once

#include "urm/lab/tracer.hpp"
#include "urm/reader.hpp"

namespace cli {

// As urm::trace. The values of a step are those of the translation's variables, and then a Fractran
// program's whole number.
urm::Outcome trace_source(const urm::Listing& listing, const urm::Store& input,
                          const urm::RunOptions& options, const urm::StepSink& sink);

// Those values.
std::vector<std::string> source_values(const urm::Listing& listing, const urm::Store& store);

// The listing with no way back to its source, but for each instruction's line as its comment.
urm::Listing as_plain(urm::Listing listing);

}  // namespace cli
