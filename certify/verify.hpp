// Checks certificates, and other LLFP files that use the URM signature.
#pragma once

#include "certify/claim.hpp"
#include "input/source.hpp"
#include "llfp/check.hpp"

namespace certify {

// What the certificate proves. Throws input::Error if it proves nothing.
Claim verify(input::Source source, const input::Limits& limits = {});

// As llfp::check, and `%import` loads the built-in signatures: urm, arithmetic and recursion.
llfp::Summary check(input::Source source, const llfp::CheckOptions& options = {});

}  // namespace certify
