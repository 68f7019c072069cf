// Cuts a stream of text into statements: declarations and directives, each up to its full stop.
// No name holds a full stop, so this needs to know about comments and nothing else.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "input/error.hpp"
#include "input/source.hpp"
#include "input/unicode.hpp"

namespace llfp {

// The length of the comment that starts `text`, which begins with %. It is 0 if that % starts a
// directive, and npos if the comment, or the answer, needs more text.
std::size_t comment_length(std::string_view text);

struct Statement {
  std::string text;  // With the blanks and comments before it.
  input::Position start;

  [[nodiscard]] input::Place place(std::string_view file, std::size_t offset) const {
    return input::locate(file, text, offset, start.line, start.column);
  }
};

class Statements {
 public:
  Statements(input::Source& source, const input::Limits& limits)
      : source_(source), limits_(limits) {}

  // The last statement is whatever follows the last full stop.
  std::optional<Statement> next();

 private:
  bool read_more();
  Statement take(std::size_t length);

  input::Source& source_;
  const input::Limits& limits_;
  std::string buffer_;
  std::size_t taken_ = 0;
  input::Position position_{1, 1};
};

}  // namespace llfp
