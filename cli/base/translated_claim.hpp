// What a claim about the translation of a program says of that program itself.
#pragma once

#include "certify/claim.hpp"
#include "cli/base/json.hpp"
#include "urm/formula/formula.hpp"
#include "urm/reader.hpp"

namespace cli {

urm::Inputs inputs_of(const certify::Claim& claim);

// How the claim's start differs from one of the source's, or from `asked`. Nothing if it does not.
std::optional<std::string> translated_difference(const certify::Claim& claim,
                                                 const urm::Listing& listing,
                                                 const std::optional<urm::Inputs>& asked);

// How the result of a run that halts differs from `asked`.
std::optional<std::string> translated_result_difference(const certify::Claim& claim,
                                                        const urm::Listing& listing,
                                                        const urm::Formula& asked);

std::string translated_text(const certify::Claim& claim, const urm::Listing& listing);
Json translated_json(const certify::Claim& claim, const urm::Listing& listing);

// What every `source` has: the language and the inputs, and the name of the result.
Json source_json(const urm::Listing& listing, const urm::Inputs& inputs);

}  // namespace cli
