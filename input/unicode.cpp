#include "input/unicode.hpp"

#include <algorithm>
#include <array>

namespace input {

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return {lead, 1};
  }
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) {
    return {kReplacement, 1};
  }
  char32_t code = lead & (0x7FU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    if (!continues(text[i])) {
      return {kReplacement, 1};
    }
    code = code << 6U | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  if (code < kLeast[bytes] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
    return {kReplacement, 1};
  }
  return {code, bytes};
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> tail) | code >> (6 * tail));
  for (unsigned i = tail; i-- > 0;) {
    text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
  }
}

std::size_t blank_length(std::string_view text) {
  if (text.empty()) {
    return 0;
  }
  const auto [code, bytes] = first_character(text);
  const bool blank = code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 ||
                     (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x205F ||
                     code == 0x3000 || code == 0xFEFF;
  return blank ? bytes : 0;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t blank = blank_length(text)) {
    text.remove_prefix(blank);
  }
  std::size_t end = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t blank = blank_length(text.substr(at));
    at += std::max<std::size_t>(blank, 1);
    end = blank == 0 ? at : end;
  }
  return text.substr(0, end);
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return lower;
}

Position advance(Position start, std::string_view text) {
  for (std::size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos; ++at) {
    ++start.line;
  }
  for (std::size_t at = 0; (at = text.find('\r', at)) != std::string_view::npos; ++at) {
    start.line += text.substr(at, 2) == "\r\n" ? 0U : 1U;
  }
  const std::size_t last = text.find_last_of("\r\n");
  if (last != std::string_view::npos) {
    start.column = 1;
    text.remove_prefix(last + 1);
  }
  start.column +=
      text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues));
  return start;
}

}  // namespace input
