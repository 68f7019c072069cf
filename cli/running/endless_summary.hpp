// Why a run never halts, for people and for scripts.
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "urm/reader.hpp"
#include "urm/run.hpp"

namespace cli {

// A Jump, or a test of the source, that goes the same way in every round.
struct Fixed {
  std::uint64_t instruction;
  std::string says;  // As in "never jumps, because R2 stays even and R1 is 7".
};

std::vector<Fixed> fixed_ways(const urm::Listing& listing, const urm::Endless& endless);
// As in "Instruction 1 never jumps, because R2 stays even and R1 is 7."
std::string fixed_sentence(const urm::Listing& listing, const Fixed& fixed);

// The cases of its invariant, in the source's names.
std::vector<urm::Endless::Case> cases_of(const urm::Listing& listing, const urm::Endless& endless);

// A few lines in the source's terms, without a final line end.
std::string endless_text(const urm::Listing& listing, const urm::Endless& endless);

// The object `loop`, which is about the plain program.
Json endless_json(const urm::Endless& endless);

// The same in the source's terms: `source.loop`, of a listing that has a map.
Json endless_source_json(const urm::Listing& listing, const urm::Endless& endless);

}  // namespace cli
