// Why an answer holds, tied to the lines of the playground's editor.
//
// A reason is about the lines from `line` to `last`. It `says` a sentence, and has a list of
// `facts`. Both are pieces as in typeset.hpp.
#pragma once

#include "cli/base/json.hpp"
#include "loops/question.hpp"
#include "urm/reader.hpp"
#include "urm/run.hpp"

namespace cli {

// The editor's line for an instruction. Of one from another file, that is the line of its call.
std::uint64_t editor_line(const urm::Listing& listing, std::uint64_t instruction);

// One for each loop of a proof.
Json reasons_json(const urm::Listing& listing, const std::vector<loops::LoopReason>& loops);

// Why a run never halts.
Json reasons_json(const urm::Listing& listing, const urm::Endless& endless);

}  // namespace cli
