// The values of options, and other words that a user types. A reader throws input::Error.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

// A whole number from `least` to `most`.
std::uint64_t read_count(const std::string& word, std::uint64_t least, std::uint64_t most);

// As in 20us, 1.5s or 0. A number without a unit is refused, unless `seconds_by_default`.
std::chrono::nanoseconds read_duration(const std::string& word, bool seconds_by_default = false);

// The position of `word` among `choices`.
std::size_t read_choice(const std::string& word, std::initializer_list<std::string_view> choices);

// As in 1,16,512. An empty item is kept, for its reader to refuse.
std::vector<std::string> list_items(const std::string& word);

// Whether `word` is an R and digits, as in R3.
bool names_register(std::string_view word);

}  // namespace cli
