// urm-spec verify: checks a certificate, and says in plain words what it proves.
#pragma once

#include <memory>
#include <string>

#include "certify/claim.hpp"
#include "cli/base/command.hpp"
#include "cli/base/json.hpp"

namespace cli {

std::unique_ptr<Command> verify_command();

// Of a claim that has been checked. It ends in a line end.
std::string claim_text(const certify::Claim& claim);
Json claim_json(const certify::Claim& claim);

}  // namespace cli
