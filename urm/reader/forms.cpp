#include "urm/reader/forms.hpp"

#include <array>
#include <optional>

#include <utf8proc.h>

namespace urm {
namespace {

// Each row has some characters, and what is read for any of them.
constexpr std::array<std::pair<std::u32string_view, std::string_view>, 17> kSymbols{{
    {U"→⟶↦⟼⇒⟹➔➝➞⭢", "->"},
    {U"↠", "->>"},
    {U"←⟵", "<-"},
    {U"−–—‐‑‒∸", "-"},
    {U"≔", ":="},
    {U"≡", "="},
    {U"∶", ":"},
    {U"≠", "!="},
    {U"≤⩽", "<="},
    {U"≥⩾", ">="},
    {U"·⋅∗", "*"},
    {U"⁄∕", "/"},
    {U"⟨〈〈", "<"},
    {U"⟩〉〉", ">"},
    {U"、", ","},
    {U"。", "."},
    // The soft hyphen, joiners, direction marks and MathML's invisible operators.
    {U"\u00AD\u200C\u200D\u200E\u200F\u2060\u2061\u2063", ""},
}};

std::optional<std::string_view> symbol(char32_t code) {
  for (const auto& [codes, text] : kSymbols) {
    if (codes.find(code) != std::u32string_view::npos) {
      return text;
    }
  }
  return std::nullopt;
}

// Letters of other scripts make up labels, which must stay apart, so they keep their forms.
int form_of(std::string_view text) {
  return text.empty() || letter_length(text) > 0 || input::blank_length(text) > 0
             ? 0
             : utf8proc_get_property(
                   static_cast<utf8proc_int32_t>(input::first_character(text).code))
                   ->decomp_type;
}

// The ASCII that `code` is a form of, or nothing.
std::string compatible(char32_t code) {
  std::array<utf8proc_int32_t, 4> parts{};
  int boundary = 0;
  const auto count = static_cast<std::size_t>(utf8proc_decompose_char(
      static_cast<utf8proc_int32_t>(code), parts.data(), parts.size(),
      static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT), &boundary));
  std::string text;
  for (std::size_t at = 0; count <= parts.size() && at < count; ++at) {
    const auto part = static_cast<char32_t>(parts.at(at));
    if (const auto replaced = symbol(part)) {
      text += *replaced;
    } else if (part < 0x80) {
      text += static_cast<char>(part);
    } else {
      return "";
    }
  }
  return text;
}

void undo_script(Rewriter& row, int form) {
  std::string script;
  std::size_t bytes = 0;
  while (form_of(row.rest().substr(bytes)) == form) {
    const input::Character next = input::first_character(row.rest().substr(bytes));
    const std::string plain = compatible(next.code);
    script += plain.empty() ? "?" : plain;
    bytes += next.bytes;
  }
  row.replace_script(bytes, script, form == UTF8PROC_DECOMP_TYPE_SUPER);
}

}  // namespace

void undo_form(Rewriter& row) {
  const auto [code, bytes] = input::first_character(row.rest());
  const int form = form_of(row.rest());
  if (form == UTF8PROC_DECOMP_TYPE_SUPER || form == UTF8PROC_DECOMP_TYPE_SUB) {
    undo_script(row, form);
  } else if (const auto text = symbol(code)) {
    row.replace(bytes, *text);
  } else if (row.rest()[0] == '\xA0') {
    row.replace(1, " ");  // The no-break space of Latin-1.
  } else if (const std::string plain = form == 0 ? "" : compatible(code);
             plain.empty() || form == UTF8PROC_DECOMP_TYPE_FRACTION) {
    row.keep(bytes);  // In a formula, ½ is not 1/2, which is 0.
  } else {
    // ① and ⒈ are whole numbers, and no digits of one.
    const bool whole = is_digit(plain[0]) && form != UTF8PROC_DECOMP_TYPE_FONT &&
                       form != UTF8PROC_DECOMP_TYPE_WIDE;
    row.replace(bytes, whole ? '(' + plain.substr(0, plain.find('.')) + ')' : plain);
  }
}

}  // namespace urm
