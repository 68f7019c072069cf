// What the search made of a question, for people and for scripts.
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "loops/question.hpp"
#include "urm/reader.hpp"

namespace cli {

// Several lines, without a final line end.
std::string answer_text(const urm::Listing& listing, const loops::Question& question,
                        const loops::Answer& answer);

// Whether each of its branches says any.
bool claims_nothing(const std::optional<urm::Formula>& formula);

// Why it is refuted or unproved, as a clause: "on x = 3 it gives 4, not 6".
std::string shortfall_text(const urm::Listing& listing, const loops::Answer& answer);

// The words of some inputs, with the counterexample in place of their letters.
std::vector<std::string> with_numbers(std::span<const std::string> words,
                                      const loops::Counterexample& found);

Json answer_json(const urm::Listing& listing, const loops::Question& question,
                 const loops::Answer& answer);

// The loops that the source has, in its names.
std::vector<loops::LoopReason> loops_of(const urm::Listing& listing, const loops::Answer& answer);

// What each name in a reason means that the user never wrote, as in "k is the number of rounds so
// far".
std::vector<std::string> glossary(const urm::Listing& listing, const loops::LoopReason& loop);

}  // namespace cli
