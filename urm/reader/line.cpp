#include "urm/reader/line.hpp"

#include <algorithm>
#include <cctype>

#include "input/error.hpp"
#include "input/unicode.hpp"

namespace urm {
namespace {

bool is_digit(char each) {
  return each >= '0' && each <= '9';
}

bool in_word(char each) {
  return std::isalnum(static_cast<unsigned char>(each)) != 0 || each == '_';
}

}  // namespace

bool Word::is_number() const {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

bool Word::is_name() const {
  return !text.empty() && in_word(text[0]) && !is_digit(text[0]);
}

std::string Word::lowered() const {
  std::string lower(text);
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

std::string Word::described() const {
  return text.empty() ? "the end of the line" : input::quoted(text);
}

Line::Line(std::string_view text, std::size_t offset, std::uint64_t number)
    : code_(text), offset_(offset), number_(number) {
  const std::size_t mark = std::min(text.find_first_of("#%"), text.find("//"));
  // #INCLUDE is another simulator's directive. It stays code, so that it is refused.
  const bool includes =
      mark != std::string_view::npos && Word{text.substr(mark, 8), 0}.lowered() == "#include";
  if (mark != std::string_view::npos && !includes) {
    code_ = text.substr(0, mark);
    comment_ = text.substr(mark + (text[mark] == '/' ? 2 : 1));
    comment_.remove_prefix(std::min(comment_.find_first_not_of(" \t"), comment_.size()));
  }
  take(0);
}

Word Line::take(std::size_t length) {
  const Word word{code_.substr(0, length), offset_};
  while (const std::size_t blank = input::blank_length(code_.substr(length))) {
    length += blank;
  }
  code_.remove_prefix(length);
  offset_ += length;
  return word;
}

Word Line::take() {
  const auto length = static_cast<std::size_t>(
      std::find_if_not(code_.begin(), code_.end(), in_word) - code_.begin());
  return take(length > 0 || code_.empty() ? length : input::first_character(code_).bytes);
}

Word Line::take_until_blank() {
  std::size_t length = 0;
  while (length < code_.size() && input::blank_length(code_.substr(length)) == 0) {
    ++length;
  }
  return take(length);
}

Word Line::peek(std::size_t ahead) const {
  Line rest = *this;
  for (; ahead > 0; --ahead) {
    rest.take();
  }
  return rest.take();
}

bool Line::accept(char mark) {
  const bool there = code_.starts_with(mark);
  take(there ? 1 : 0);
  return there;
}

bool Lines::next() {
  if (next_ >= text_.size()) {
    return false;
  }
  const std::size_t end = std::min(text_.find_first_of("\r\n", next_), text_.size());
  if (end - next_ > limits_.line_bytes) {
    try {
      limits_.refuse(&input::Limits::line_bytes);
    } catch (const input::Error& error) {
      throw error.at(input::locate(file_, text_, next_));
    }
  }
  line_ = Line(text_.substr(next_, end - next_), next_, line_.number() + 1);
  next_ = end + (text_.substr(end, 2) == "\r\n" ? 2 : 1);
  return true;
}

}  // namespace urm
