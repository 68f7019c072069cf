#include "urm/reader/prose.hpp"

#include <algorithm>

#include "input/unicode.hpp"
#include "urm/reader/spelling.hpp"

namespace urm {
namespace {

bool has_name(Line line) {
  while (!line.at_end() && !line.peek().is_name()) {
    line.take();
  }
  return !line.at_end();
}

// "3 times", "x 3", "x3" or "twice", perhaps after "repeat".
bool counts(Line line) {
  if (line.peek().is_among({"repeat", "repeated"})) {
    line.take();
  }
  const Word first = line.take();
  if (line.peek().is("times")) {
    return first.is_number() || !(line.peek(1).is_name() || line.peek(1).is_number());
  }
  const std::size_t cross = first.text.starts_with("×") ? 2 : first.text.starts_with('x') ? 1 : 0;
  const Word count = first.text.size() == cross ? line.take() : Word{first.text.substr(cross)};
  return (cross > 0 && count.is_number() && !has_name(line)) || first.is_among({"twice", "thrice"});
}

// "if R1 = R2" or "then go to 4". "if not" is about the Jump before.
bool steers(Line line) {
  if (line.peek().is("then")) {
    line.take();
  }
  const Word first = line.take();
  return first.is_among({"unless", "while", "until", "goto"}) ||
         (first.is("if") && !line.peek().is_among({"so", "not", "yes", "no"})) ||
         (first.is("go") && line.peek().is("to") && instruction_number(line.peek(1)));
}

// S(l), S1, DEC(2) and add[1,2] are more likely code with a slip in it, or another machine's.
bool resembles_code(const Line& line) {
  const Word first = line.peek();
  if (!first.is_name() || !starts_with_any(line.peek(1).text, "([")) {
    return starts_with_any(first.text, "ZSTCJ") && input::all_digits(first.text.substr(1));
  }
  return line.peek(2).is_number() || line.peek(2).is_register() ||
         (is_mnemonic(first) && first.text.size() == 1);
}

// "if so, halt", "jump back" and "zero R3" are prose. In capitals they are not.
bool is_wordy(const Written& bare, bool first) {
  const bool capitals = std::all_of(bare.name.text.begin(), bare.name.text.end(),
                                    [](char each) { return each <= 'Z'; });
  return !capitals && (bare.count == 0 ? !first : !bare.operands[0].is_number());
}

}  // namespace

std::optional<Word> instruction_in(Line line) {
  for (bool first = true; !line.at_end(); first = false) {
    Line after = line;
    const std::optional<Written> bare = take_unbracketed(after, true);
    const bool ends = after.at_end() || starts_with_any(after.rest(), ",.") ||
                      (bare && bare->name.text == "HALT") || is_mnemonic(after.peek());
    if (starts_bracketed(line) || (bare && !is_wordy(*bare, first) && ends)) {
      return line.peek();
    }
    line.take();
  }
  return std::nullopt;
}

void require_prose(const Line& line, const Text& text) {
  if (const std::optional<Word> found = instruction_in(line)) {
    text.fail(*found, "this could be an instruction or a part of a remark",
              "If it is code, put it on a line of its own. If it is a remark, start that with #.");
  }
}

void require_remark(const Line& line, bool after_jump, const Text& text) {
  require_prose(line, text);
  const Word first = line.peek();
  const bool opens = first.is_name() || first.is_number() || (first.text[0] & 0x80) != 0 ||
                     starts_with_any(first.text, "(-:<\"'[{=\\");
  Line words = line;
  while (starts_with_any(words.rest(), "([-:")) {
    words.take();
  }
  if (!opens || !has_name(line) || resembles_code(line) || counts(words) ||
      (after_jump ? words.peek().is("else") : steers(words))) {
    require_end(line, text);
  }
}

std::optional<std::string_view> slashed_comment(Line line, const Text& text) {
  const Line whole = line;
  if (!line.accept("/")) {
    return std::nullopt;
  }
  if (line.peek().is("comment")) {
    line.take();
    return line.rest();
  }
  std::string_view comment = input::trimmed(line.rest());
  if (line.accept("*")) {
    if (comment.size() < 3 || comment.find("*/", 1) != comment.size() - 2) {
      text.fail(whole.peek(), "a comment with /* must end its line with */",
                "Start each line of a longer comment with #.");
    }
    return comment.substr(1, comment.size() - 3);
  }
  // "/set 1 5" and "/include add" are some simulator's commands.
  if (!(line.at_end() || has_name(line)) || line.peek().is_among({"include", "import", "use"}) ||
      (line.peek(1).is_number() && !line.peek(2).is_name())) {
    return std::nullopt;
  }
  require_prose(line, text);
  return comment;
}

}  // namespace urm
