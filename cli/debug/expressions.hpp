// Conditions and breakpoints as they are typed at the debugger, and as it shows them.
#pragma once

#include <string>
#include <string_view>

#include "urm/debug/breakpoint.hpp"
#include "urm/reader.hpp"

namespace cli {

// The first word of `text`, which is left with the rest.
std::string_view take_word(std::string_view& text);

// Whether `text` has a comparison in it.
bool compares(std::string_view text);

// `R3`, or gdb's `$r3`.
urm::Register read_named_register(std::string_view word);

// `R1 == 5`, `R2 >= R3`.
urm::Condition read_condition(std::string_view text, const input::Limits& limits);

// An instruction's number or label.
std::uint64_t read_location(std::string_view word, const urm::Listing& listing);

// `3`, `loop if R1 > 5`, `R1`, `R1 if R2 == 0`, `R1 == 5` or `if R1 == 5`.
urm::Breakpoint read_breakpoint(std::string_view text, const urm::Listing& listing,
                                const input::Limits& limits);

// As in "at instruction 3 if R1 > 5".
std::string described(const urm::Breakpoint& breakpoint, const urm::Listing& listing);

}  // namespace cli
