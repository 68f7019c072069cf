#include "cli/writing/escapes.hpp"

#include <array>

#include "input/error.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

// Signs that a comment on a program may well have, and that pdfLaTeX does not know.
constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kLatexSigns{{
    {"≠", "$\\neq$"},
    {"≤", "$\\leq$"},
    {"≥", "$\\geq$"},
    {"≡", "$\\equiv$"},
    {"−", "$-$"},
    {"∸", "$\\dot{-}$"},
    {"⌊", "$\\lfloor$"},
    {"⌋", "$\\rfloor$"},
    {"⇒", "$\\Rightarrow$"},
    {"\uFFFD", "?"},
}};

std::string latex_character(char each) {
  switch (each) {
    case '\\':
      return "\\textbackslash{}";
    case '^':
      return "\\textasciicircum{}";
    case '~':
      return "\\textasciitilde{}";
    case '<':
      return "\\textless{}";
    case '>':
      return "\\textgreater{}";
    case '|':
      return "\\textbar{}";
    case '`':
      return "\\textasciigrave{}";
    case '"':
      return "\\texttt{\\char34}";
    case '\n':
      return " ";
    default:
      return std::string_view("#$%&_{}").find(each) == std::string_view::npos
                 ? std::string{each}
                 : std::string{'\\', each};
  }
}

}  // namespace

std::string markup_text(std::string_view text) {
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

std::string csv_text(std::string_view text) {
  std::string shown = input::printable(text);
  const std::size_t first = shown.find_first_not_of(" \n");
  if (first != std::string::npos &&
      std::string_view("=+-@").find(shown[first]) != std::string::npos) {
    shown.insert(0, 1, '\'');
  }
  // Some spreadsheets split at semicolons.
  if (shown.find_first_of(",;\"\n") == std::string::npos) {
    return shown;
  }
  std::string field = "\"";
  for (const char each : shown) {
    field.append(each == '"' ? 2 : 1, each);
  }
  return field + '"';
}

std::string shell_word(std::string_view text) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:";
  if (!text.empty() && text.find_first_not_of(kPlain) == std::string_view::npos) {
    return std::string(text);
  }
  std::string word = "'";
  for (const char each : input::printable(text)) {
    word += each == '\'' ? "'\\''" : std::string(1, each);
  }
  return word + '\'';
}

std::string dot_text(std::string_view text) {
  std::string escaped;
  for (const char each : input::printable(text)) {
    // Graphviz reads entities in a label.
    escaped += each == '&'                   ? "&amp;"
               : each == '"' || each == '\\' ? std::string{'\\', each}
                                             : std::string{each};
  }
  return escaped;
}

std::string latex_text(std::string_view text) {
  std::string cell;
  for (const char each : input::printable(text)) {
    // Doubled, these would join into a dash or a quotation mark.
    const bool joins = (each == '-' || each == '\'' || each == ',') && cell.ends_with(each);
    cell += (joins ? "{}" : "") + latex_character(each);
    for (const auto& [sign, command] : kLatexSigns) {
      if (cell.ends_with(sign)) {
        cell.replace(cell.size() - sign.size(), sign.size(), command);
      }
    }
  }
  return cell;
}

}  // namespace cli
