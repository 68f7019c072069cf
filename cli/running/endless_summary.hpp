// Why a run never halts, for people and for scripts.
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "urm/reader.hpp"
#include "urm/run.hpp"

namespace cli {

// A few lines in the source's terms, without a final line end.
std::string endless_text(const urm::Listing& listing, const urm::Endless& endless);

// The object `loop`, which is about the plain program.
Json endless_json(const urm::Endless& endless);

// The same in the source's terms: `source.loop`, of a listing that has a map.
Json endless_source_json(const urm::Listing& listing, const urm::Endless& endless);

}  // namespace cli
