// A program's text as lines, and a line as words, with its comment set aside.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "input/limits.hpp"

namespace urm {

// A run of letters and digits, or any one other character. It is empty at the end of a line.
struct Word {
  std::string_view text;
  std::size_t offset;  // In the whole file.

  [[nodiscard]] bool is_number() const;
  [[nodiscard]] bool is_name() const;
  [[nodiscard]] std::string lowered() const;
  // As it stands in a message.
  [[nodiscard]] std::string described() const;
};

class Line {
 public:
  Line() = default;
  Line(std::string_view text, std::size_t offset, std::uint64_t number);

  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] std::string_view comment() const { return comment_; }
  [[nodiscard]] bool at_end() const { return code_.empty(); }

  // The next word, or the one `ahead` words after it.
  [[nodiscard]] Word peek(std::size_t ahead = 0) const;
  Word take();
  Word take_until_blank();
  bool accept(char mark);

 private:
  Word take(std::size_t length);

  std::string_view code_;  // What is left of it. It never starts with a blank.
  std::size_t offset_ = 0;
  std::string_view comment_;
  std::uint64_t number_ = 0;
};

class Lines {
 public:
  Lines(std::string_view file, std::string_view text, const input::Limits& limits)
      : file_(file), text_(text), limits_(limits) {}

  // Moves to the next line, or returns false if there is none.
  bool next();
  Line& line() { return line_; }

 private:
  std::string_view file_;
  std::string_view text_;
  const input::Limits& limits_;
  std::size_t next_ = 0;
  Line line_;
};

}  // namespace urm
