// Other machines, formulas and code numbers as URM programs, and programs as text or code numbers.
// None of this is trusted, and it makes no claim. Every failure throws input::Error.
#pragma once

#include "urm/reader.hpp"

namespace urm {

struct Converted {
  Listing listing;
  std::vector<std::string> notes;  // What the program is, for the comment at its top.
};

// In decimal, or as a sum of powers of 2.
Converted from_number(input::Source source, const input::Limits& limits = {});
// A program in any language. One that is translated has its inputs in order from R1, and its result
// in R1.
Converted from_program(input::Source source, const Conventions& conventions = {},
                       const input::Limits& limits = {});
// x y -> FORMULA
Converted from_formula(input::Source source, const input::Limits& limits = {});

// Numbered instructions in Cutland's conventions, which compute what the listing does.
std::string to_urm(const Converted& converted);
// Cutland's code of the instructions as they stand. One that has none is refused.
std::string to_number(const Listing& listing, const input::Limits& limits = {});
std::string to_powers(const Listing& listing, const input::Limits& limits = {});
// That of a Minsky machine itself, in Cambridge's coding. One that is too long is a sum of powers.
std::string to_minsky_number(const Listing& listing, const input::Limits& limits = {});

}  // namespace urm
