// Other machines, formulas and code numbers as URM programs, and programs as text or code numbers.
// None of this is trusted, and it makes no claim. Every failure throws input::Error.
#pragma once

#include "urm/reader.hpp"

namespace urm {

struct Converted {
  Listing listing;
  std::vector<std::string> notes;  // What the program is, for the comment at its top.
};

// What a machine's program gives, and how the machine is read.
struct MachineOptions {
  std::optional<std::uint64_t> result{};  // The counter or the prime, if not the usual one.
  bool count = false;                     // The machine's steps, in place of that.
  std::optional<unsigned> first_instruction{};
  std::optional<std::uint64_t> first_input{};  // The counter of a Minsky machine's, if not R1.
};

// In decimal, or as a sum of powers of 2.
Converted from_number(input::Source source, const input::Limits& limits = {});
Converted from_minsky(input::Source source, const MachineOptions& options = {},
                      const input::Limits& limits = {});
Converted from_fractran(input::Source source, const MachineOptions& options = {},
                        const input::Limits& limits = {});
// x y -> FORMULA
Converted from_formula(input::Source source, const input::Limits& limits = {});

// Numbered instructions in Cutland's conventions, which compute what the listing does.
std::string to_urm(const Converted& converted);
// Cutland's code of the instructions as they stand. One that has none is refused.
std::string to_number(const Listing& listing, const input::Limits& limits = {});
std::string to_powers(const Listing& listing, const input::Limits& limits = {});

}  // namespace urm
