#include "urm/reader/line.hpp"

#include <algorithm>

#include "input/unicode.hpp"
#include "urm/reader/lean.hpp"

namespace urm {
namespace {

constexpr std::string_view kOpeners = "[({<";
constexpr std::string_view kClosers = "])}>";

std::size_t comment_start(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char each = text[at];
    if (each == '#' || each == '%' || each == ';' || (each == '/' && text.substr(at, 2) == "//")) {
      return at;
    }
  }
  return text.size();
}

std::string text_of(input::Source& source) {
  std::string text = source.whole();
  // DOS editors end a file with Ctrl-Z.
  if (text.ends_with('\x1A')) {
    text.pop_back();
  }
  const auto refuse = [&](std::string_view mark, const char* cause, const char* advice) {
    if (const std::size_t found = text.find(mark); found != std::string::npos) {
      throw input::Error(input::Fault::unreadable, cause, advice,
                         input::locate(source.name(), text, found));
    }
  };
  refuse({"\0", 1}, "this is not text: it holds a zero byte",
         "Save the program as plain text, in UTF-8.");
  // An editor shows these as line ends, so code could hide behind one in a comment.
  for (const std::string_view separator : {"\u2028", "\u2029"}) {
    refuse(separator, "this is a Unicode line separator, which may or may not end the line",
           "Replace it with an ordinary line end.");
  }
  return text;
}

}  // namespace

bool Word::is_number() const {
  return input::all_digits(text);
}

bool Word::is_name() const {
  return letter_length(text) > 0 && !is_digit(text[0]);
}

bool Word::is_register() const {
  return (text.starts_with('R') || text.starts_with('r')) &&
         input::all_digits(text.substr(text.substr(1).starts_with('_') ? 2 : 1));
}

bool Word::is(std::string_view lower) const {
  return text.size() == lower.size() && input::lowered(text) == lower;
}

bool Word::is_among(std::initializer_list<std::string_view> lower) const {
  return std::any_of(lower.begin(), lower.end(), [&](auto each) { return is(each); });
}

std::string Word::described() const {
  return text.empty() ? "the end of the line" : input::quoted(text);
}

std::string with_words_replaced(std::string_view text,
                                const std::function<std::string(Word)>& replacement) {
  std::string made;
  for (std::size_t length = 0; !text.empty();
       text.remove_prefix(std::max<std::size_t>(length, 1))) {
    length = 0;
    while (const std::size_t letter = letter_length(text.substr(length))) {
      length += letter;
    }
    made += length > 0 ? replacement({text.substr(0, length)}) : std::string(1, text[0]);
  }
  return made;
}

Line::Line(std::string_view text)
    : code_(text.substr(0, comment_start(text))), tail_(text.substr(code_.size())) {
  take(0);
}

std::string_view Line::comment() const {
  std::string_view text = tail_;
  if (text.starts_with(';')) {
    text = input::trimmed(text.substr(std::min(text.find_first_not_of(';'), text.size())));
  }
  if (!text.empty() && comment_start(text) == 0) {
    text.remove_prefix(text[0] == '/' ? 2 : 1);
  }
  return input::trimmed(text);
}

Word Line::take(std::size_t length) {
  const Word word{code_.substr(0, length)};
  code_.remove_prefix(word.text.size());
  while (const std::size_t blank = input::blank_length(code_)) {
    code_.remove_prefix(blank);
  }
  return word;
}

Word Line::take() {
  std::size_t length = 0;
  while (const std::size_t letter = letter_length(code_.substr(length))) {
    length += letter;
  }
  return take(length > 0 || code_.empty() ? length : input::first_character(code_).bytes);
}

Word Line::take_until_blank(std::string_view ends) {
  std::size_t length = 0;
  while (length < code_.size() && input::blank_length(code_.substr(length)) == 0 &&
         ends.find(code_[length]) == std::string_view::npos) {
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

bool Line::accept(std::string_view mark) {
  const bool there = code_.starts_with(mark);
  if (there) {
    take(mark.size());
  }
  return there;
}

std::optional<Word> Line::accept_opener() {
  return starts_with_any(code_, kOpeners) ? std::optional(take()) : std::nullopt;
}

bool Line::accept_closer(Word opener) {
  const bool there = accept(kClosers.substr(kOpeners.find(opener.text), 1));
  if (there) {
    accept(".");
  }
  return there;
}

Text::Text(input::Source& source, const input::Limits& limits, Markup markup)
    : name_(source.name()), typed_(text_of(source)), plain_(undo(markup)), limits_(limits) {}

Plain Text::undo(Markup markup) {
  const std::optional<std::string> bare =
      markup == Markup::undone ? undo_lean(typed_) : std::nullopt;
  lean_ = bare.has_value();
  return Plain(bare ? *bare : typed_, markup);
}

bool Text::next(Line& line) {
  if (next_ >= plain_.text().size()) {
    return false;
  }
  const std::string_view rest = std::string_view(plain_.text()).substr(next_);
  const std::string_view whole = rest.substr(0, rest.find('\n'));
  if (whole.size() > limits_.line_bytes) {
    at({whole}, [&] { limits_.refuse(&input::Limits::line_bytes); });
  }
  line = Line(whole);
  if (!directives_ && line.rest().starts_with('.')) {
    line = Line(whole.substr(0, 0));
  }
  const std::size_t start = std::max(counted_, plain_.typed_offset(next_));
  const std::string_view passed = std::string_view(typed_).substr(counted_, start - counted_);
  line_number_ = input::advance({line_number_, 1}, passed).line;
  counted_ = start;
  next_ += whole.size() + 1;
  return true;
}

void Text::restart_without_directives() {
  directives_ = false;
  next_ = counted_ = 0;
  line_number_ = 1;
}

std::size_t Text::offset(Word word) const {
  return static_cast<std::size_t>(word.text.data() - plain_.text().data());
}

std::string_view Text::typed_from(Word word) const {
  const std::string_view rest = std::string_view(typed_).substr(plain_.typed_offset(offset(word)));
  return rest.substr(0, rest.find_first_of("\r\n"));
}

input::Place Text::place(Word word) const {
  return input::locate(name_, typed_, plain_.typed_offset(offset(word)));
}

void Text::fail(Word word, std::string cause, std::string advice) const {
  throw input::Error(input::Fault::unreadable, std::move(cause), std::move(advice), place(word));
}

std::string Text::warning(Word word, const std::string& cause, std::string advice) const {
  return input::Error(input::Fault::unreadable, "warning: " + cause, std::move(advice), place(word))
      .what();
}

}  // namespace urm
