#include "urm/reader/lean.hpp"

#include <algorithm>

#include "urm/reader/spelling.hpp"

namespace urm {
namespace {

constexpr std::size_t kLongestGlance = 16;

class LeanFrame {
 public:
  explicit LeanFrame(std::string_view typed) : text_(typed) {}

  std::optional<std::string> undo() {
    for (std::size_t at = 0; at < text_.size();) {
      at = undo_line(at) + 1;
    }
    return found_ ? std::optional(std::move(text_)) : std::nullopt;
  }

 private:
  // Blanks what lies between two offsets, but for the line ends.
  void blank(std::size_t from, std::size_t to) {
    for (; from < to; ++from) {
      text_[from] = text_[from] == '\n' || text_[from] == '\r' ? text_[from] : ' ';
    }
  }

  [[nodiscard]] std::size_t offset(const Line& line) const {
    return static_cast<std::size_t>(line.rest().data() - text_.data());
  }

  // Returns where the line ends.
  std::size_t undo_line(std::size_t start) {
    const auto ends = [](char each) { return each == '\n' || each == '\r'; };
    const std::string_view rest = std::string_view(text_).substr(start);
    const std::string_view whole(rest.begin(), std::find_if(rest.begin(), rest.end(), ends));
    undo_comments(start, start + whole.size());
    undo_opening(Line(whole));
    undo_qualifiers(Line(whole));
    return start + whole.size();
  }

  // And the # of an array.
  void undo_comments(std::size_t at, std::size_t end) {
    for (; at < end && text_[at] != '%'; ++at) {
      const std::string_view mark = std::string_view(text_).substr(at, 2);
      if (mark == "--") {
        text_.replace(at, 2, "# ");
      } else if (mark == "#[") {
        text_[at] = ' ';
      } else if ((mark == "/-" || mark == "(*") && closes_) {
        const std::size_t closer = text_.find(mark == "/-" ? "-/" : "*)", at + 2);
        closes_ = closer != kNowhere;
        blank(at, closes_ ? closer + 2 : at);
      }
      if (text_[at] == '#' || mark == "//") {
        return;
      }
    }
  }

  // `def twice : Program :=`, a line about modules, or a comma that starts a line.
  void undo_opening(Line line) {
    const std::size_t start = offset(line);
    if (line.accept("@[")) {
      line.take(line.rest().find(']') + 1);
    }
    if (line.peek().is_among({"private", "protected", "public", "noncomputable"})) {
      line.take();
    }
    const std::size_t defines = line.rest().find(":=");
    if (line.peek().is_among({"def", "abbrev", "example", "definition"}) && defines != kNowhere) {
      line.take(defines + 2);
      if (line.at_end() || line.peek().text == "[") {
        blank(start, offset(line));
        text_.replace(start, 2, "P=");
        found_ = true;
      }
    } else if (line.at_end() || line.peek().is_among({"import", "open", "namespace", "section"}) ||
               (line.peek().text == "end" && line.peek(1).is_name())) {
      blank(start, offset(line) + line.rest().size());
    } else if (line.peek().text == ",") {
      blank(start, offset(line) + 1);
    }
  }

  // The `Instr.`, `URM.Instr.` or `.` before each instruction of a list.
  void undo_qualifiers(Line line) {
    for (;;) {
      const std::size_t start = offset(line);
      line.accept(".");
      while (line.peek().is_name() && !instruction_number(line.peek()) &&
             line.rest().substr(line.peek().text.size()).starts_with('.')) {
        line.take();
        line.take();
      }
      if (offset(line) > start && text_[offset(line) - 1] == '.' && is_mnemonic(line.peek()) &&
          line.peek(line.peek(1).text == "(" ? 2 : 1).is_number()) {
        blank(start, offset(line));
        found_ = true;
      }
      const std::size_t next = line.rest().find_first_of("[,");
      if (next == kNowhere) {
        return;
      }
      line.take(next + 1);
    }
  }

  std::string text_;
  bool found_ = false;
  bool closes_ = true;  // After a comment that never ends, no other end is searched for.
};

}  // namespace

std::optional<std::string> undo_lean(std::string_view typed) {
  // Most files are known to be none at a glance.
  bool may_be = typed.find(":=") != kNowhere;
  for (std::size_t dot = typed.find('.'); !may_be && dot != kNowhere;
       dot = typed.find('.', dot + 1)) {
    may_be = is_mnemonic(Line(typed.substr(dot + 1, kLongestGlance)).peek());
  }
  return may_be ? LeanFrame(typed).undo() : std::nullopt;
}

}  // namespace urm
