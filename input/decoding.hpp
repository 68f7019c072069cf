// From a file's bytes to UTF-8, by what the file marks about itself: zstd compression, a byte-order
// mark, UTF-16 and UTF-32.
#pragma once

#include <functional>
#include <string>

#include "input/limits.hpp"

namespace input {

// Gives the next piece of a stream, which is empty at its end.
using Pieces = std::function<std::string()>;

constexpr std::size_t kPieceBytes = std::size_t{128} << 10;

// This and the stream that it returns throw an Error that has no place.
Pieces text_of(Pieces bytes, const Limits& limits);

}  // namespace input
