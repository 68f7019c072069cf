// Standard output is for results, and a failed write there is an error. Standard error is for
// people.
#pragma once

#include <string>
#include <string_view>

#include <gmpxx.h>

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

// A number for people: 1,234,567, or its ends and its length if it is very long.
std::string friendly(const mpz_class& number);

// "1 step", "2,000 steps".
std::string counted(const mpz_class& count, std::string_view one, std::string_view many = {});

}  // namespace cli
