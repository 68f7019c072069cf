// What the codings of programs as numbers have in common.
#pragma once

#include "urm/languages/flowchart.hpp"
#include "urm/reader/line.hpp"

namespace urm {

// A list of numbers is coded as, for each, so many zeros and then a one, from the lowest bit up.
// The places of those ones can be written down long after the number itself cannot.
struct CodedList {
  std::vector<Value> items;
  Word first;  // Where its number starts.
};

// Reads a text that is one number, as in 4127, 2^46 * 20483 or 2^18 + 2^32 - 1. That is the list's
// code, or with `less_one` its code less 1.
CodedList read_coded_list(Text& text, bool less_one);

// The m and n of 2^m (2n + 1) - 1.
std::pair<Value, Value> unpaired(const Value& code);

inline std::size_t bits_of(const Value& number) {
  return mpz_sizeinbase(number.get_mpz_t(), 2);
}

}  // namespace urm
