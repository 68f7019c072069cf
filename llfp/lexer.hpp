// The tokens of one statement.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "input/error.hpp"

namespace llfp {

// A fault in the text of a statement, at `offset`.
class SyntaxError : public input::Error {
 public:
  SyntaxError(std::string cause, std::uint32_t offset, std::string advice = {})
      : Error(input::Fault::unreadable, std::move(cause), std::move(advice)), offset_(offset) {}

  [[nodiscard]] std::uint32_t offset() const { return offset_; }

 private:
  std::uint32_t offset_;
};

enum class Token : std::uint8_t {
  name,
  directive,  // Its text has no %.
  colon,
  stop,
  open,
  close,
  open_square,
  close_square,
  open_curly,
  close_curly,
  end,
  // The reserved words.
  type,
  arrow,
  back_arrow,
  equals,
  lock,
  lock_plus,
  unlock,
  unlock_star,
  unlock_left,
  unlock_right,
};

class Lexer {
 public:
  explicit Lexer(std::string_view text, std::size_t offset = 0) : text_(text), next_(offset) {
    advance();
  }

  [[nodiscard]] Token token() const { return token_; }
  [[nodiscard]] std::string_view word() const { return word_; }
  [[nodiscard]] std::uint32_t offset() const { return offset_; }

  void advance();

  // Passes the token if it is `token`.
  bool accept(Token token) {
    const bool there = token_ == token;
    if (there) {
      advance();
    }
    return there;
  }

  // Passes the token, and returns its text. `wanted` describes it in case it is another.
  std::string_view expect(Token token, std::string_view wanted);

  [[noreturn]] void unexpected(std::string_view wanted) const;

 private:
  void skip_blanks();
  void read_word();

  std::string_view text_;
  std::size_t next_;
  Token token_ = Token::end;
  std::string_view word_;
  std::uint32_t offset_ = 0;
};

}  // namespace llfp
