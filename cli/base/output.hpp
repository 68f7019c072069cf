// Standard output is for results, and a failed write there is an error. Standard error is for
// people.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "input/error.hpp"

namespace cli {

// Whoever read standard output has gone.
struct ClosedPipe : input::Error {
  using Error::Error;
};

// Both throw input::Error if the write fails.
void print(std::string_view text);
void flush();

// A line, or several, on standard error.
void tell(std::string_view text);

enum class Stream { out, error };
enum class Colour { red = 31, green = 32, yellow = 33, faint = 2 };

// `text` in colour if `stream` is a terminal that shows it and NO_COLOR is not set; else as it is.
std::string painted(std::string_view text, Colour colour, Stream stream = Stream::out);

// An error or a warning on standard error, with its first line in `colour`.
void tell(std::string_view text, Colour colour);

// Warnings that name their places.
void warn(std::span<const std::string> warnings);
// One that has no place in a file.
void warn(std::string_view cause, std::string_view advice);

}  // namespace cli
