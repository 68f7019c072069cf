// LLFP text in the making. It puts blanks between its pieces, and closes its own brackets.
#pragma once

#include <string>

#include <fmt/format.h>

#include "input/limits.hpp"

namespace certify {

class Text {
 public:
  // It throws input::Error rather than grow so long that, laid out in lines, it might pass the
  // limit on a declaration.
  explicit Text(const input::Limits& limits) : limits_(&limits) {}

  template <class... Values>
  void put(fmt::format_string<Values...> format, Values&&... values) {
    separate();
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
  }
  void add(std::string_view piece) {
    separate();
    text_ += piece;
  }

  // Brackets all that `inside` writes.
  template <class Write>
  void nest(Write inside) {
    add("(");
    inside();
    text_ += ')';
  }

  [[nodiscard]] const std::string& str() const { return text_; }

 private:
  void separate() {
    if (text_.size() > limits_->declaration_bytes / 8 * 7) {
      limits_->refuse(&input::Limits::declaration_bytes);
    }
    if (!text_.empty() && text_.back() != '(') {
      text_ += ' ';
    }
  }

  const input::Limits* limits_;
  std::string text_;
};

}  // namespace certify
