// The inputs and the result of a run, as the program's own language has them.
#pragma once

#include "urm/languages/translate.hpp"

namespace urm {

// The register for an input: the one at a position, from 0, or the one in NAME=VALUE. They throw
// input::Error, with no place.
Register input_at(const Listing& listing, std::uint64_t position);
Register input_named(const Listing& listing, std::string_view name);
// As in "R3" or "X2".
std::string input_name(const Listing& listing, Register holder);

// Whether some inputs of the source start this register as `start` does.
bool takes_input(const Translation& source, const Inputs& start, Register holder);

// A Fractran program's, as in 72, 2^x * 3^y or e2=3 e3=2.
Inputs read_start_number(const Listing& listing, std::span<const std::string> words,
                         const input::Limits& limits);

// Each input that is not 0, with its name. A Fractran program has one, its whole number n.
std::vector<std::pair<std::string, std::string>> named_inputs(const Listing& listing,
                                                              const Inputs& inputs);

// A Fractran program's number, as in 2^3 * 3^y.
std::string prime_powers(const Translation& source, const Inputs& state);

// A number of more bits than this is printed as its prime powers.
constexpr std::uint64_t kMostPrintedBits = 1U << 18U;

// Nothing if it has more than `most_bits`.
std::optional<Value> whole_number(const Translation& source, const Store& store,
                                  std::uint64_t most_bits = kMostPrintedBits);

// Of a run that ended with `store`, after so many steps of the URM. Only a Fractran program's
// number can have too many bits.
std::optional<Value> result_in(const Listing& listing, const Store& store, const Value& steps,
                               std::uint64_t most_bits = kMostPrintedBits);
std::string result_text(const Listing& listing, const Store& store, const Value& steps);
// As in "R1", "Y", "e7", "steps", or "n" for a Fractran program's number.
std::string result_name(const Listing& listing);

// The steps of its own language, of a run that has come to `store` in so many of the URM's.
Value steps_in(const Listing& listing, const Store& store, const Value& steps);

}  // namespace urm
