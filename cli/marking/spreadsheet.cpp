#include "cli/marking/spreadsheet.hpp"

#include <algorithm>

#include "input/unicode.hpp"

namespace cli {
namespace {

// A number too wide for its column is saved with so many places, as 1.23457E+11.
constexpr std::size_t kPlacesWhenRounded = 5;
constexpr std::size_t kLongestGrouped = 1'000;

void ungroup(std::string& text, char separator, bool blanks_group) {
  for (const std::string_view space : {"\u00A0", "\u202F"}) {
    for (std::size_t found = 0; (found = text.find(space, found)) < kLongestGrouped;) {
      text.erase(found + 1, space.size() - 1)[found] = ' ';
    }
  }
  for (const char mark : {',', '.', '\'', ' '}) {
    // 1.000 could be one or a thousand.
    const bool certain = mark == ' ' ? blanks_group
                                     : std::count(text.begin(), text.end(), mark) > 1 ||
                                           mark == '\'' || (mark == ',' && separator == ',');
    if (certain && is_grouped(text, mark)) {
      std::erase(text, mark);
    }
  }
}

}  // namespace

bool is_grouped(std::string_view text, char mark) {
  std::size_t groups = 0;
  for (; text.size() > 4 && text[text.size() - 4] == mark; text.remove_suffix(4), ++groups) {
    if (!input::all_digits(text.substr(text.size() - 3))) {
      return false;
    }
  }
  return groups > 0 && text.size() <= 3 && input::all_digits(text) && text[0] != '0';
}

PlainNumber plain_number(std::string text, char separator, bool blanks_group) {
  using Rounded = PlainNumber::Rounded;
  if (text.size() > 3 && text.starts_with("=\"") && text.ends_with('"')) {
    text = text.substr(2, text.size() - 3);
  }
  text.erase(0, text.starts_with('\'') ? 1 : 0);
  const char decimal = separator == ';' && text.find('.') == std::string::npos ? ',' : '.';
  ungroup(text, separator, blanks_group);
  const std::size_t point = text.find(decimal);
  if (const std::size_t exponent = text.find("E+"); exponent != std::string::npos) {
    std::replace(text.begin(), text.end(), decimal, '.');
    const bool cut_off = point < exponent && exponent - point > kPlacesWhenRounded;
    return {std::move(text), cut_off ? Rounded::surely : Rounded::perhaps};
  }
  if (point != std::string::npos && text.size() - point != 4 &&
      text.find_first_not_of('0', point + 1) == std::string::npos) {
    text.resize(point);
  }
  return {std::move(text), Rounded::no};
}

}  // namespace cli
