// UTF-8 as the readers need it: characters, white space, and lines and columns.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace input {

constexpr char32_t kReplacement = 0xFFFD;

struct Character {
  char32_t code;
  std::size_t bytes;
};

inline bool continues(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
}

// The first character of `text`, which is not empty. An invalid byte reads as kReplacement.
Character first_character(std::string_view text);

void append_utf8(std::string& text, char32_t code);

// The length in bytes of the white space character that starts `text`, or 0. Besides ASCII's, that
// is the no-break and typographic spaces that come with pasted text, and a stray byte-order mark.
std::size_t blank_length(std::string_view text);

// `text` without the white space at its ends.
std::string_view trimmed(std::string_view text);

// Whether `text` is one or more of 0 to 9.
inline bool all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(),
                                      [](char each) { return each >= '0' && each <= '9'; });
}

// `text` with its ASCII letters in lower case.
std::string lowered(std::string_view text);

struct Position {
  std::uint64_t line;
  std::uint64_t column;
};

// Where `text` ends if it starts at `start`. LF, CRLF and a lone CR each end a line.
Position advance(Position start, std::string_view text);

}  // namespace input
