#include "cli/base/markup.hpp"

#include "input/error.hpp"
#include "input/unicode.hpp"

namespace cli {

std::string escaped(std::string_view text) {
  const std::string shown = input::printable(text);
  std::string safe;
  for (std::string_view rest = shown; !rest.empty();) {
    const auto [code, bytes] = input::first_character(rest);
    rest.remove_prefix(bytes);
    switch (code) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      default:
        input::append_utf8(safe, code == 0xFFFE || code == 0xFFFF ? input::kReplacement : code);
    }
  }
  return safe;
}

}  // namespace cli
