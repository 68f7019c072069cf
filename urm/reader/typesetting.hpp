// Undoes typesetting, so that the grammar behind it sees plain text: Unicode's compatibility forms,
// subscripts and superscripts, LaTeX, tables, lists and code fences.
//
// It never joins two numbers into one, and what it cannot undo for certain it leaves for the
// grammar to refuse. A line of plain code passes unchanged, with all that follows its semicolon.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace urm {

// In a formula, marks such as | and ** mean something else. It has only its Unicode undone.
// Between statements, a semicolon starts no comment.
enum class Markup { undone, kept, statements };

// Text with lines that end in LF, and the place where each of its bytes was typed.
class Plain {
 public:
  explicit Plain(std::string_view typed, Markup markup = Markup::undone);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::size_t typed_offset(std::size_t offset) const;
  // Whether the text has a fenced block of code, and `offset` lies outside it.
  [[nodiscard]] bool outside_fence(std::size_t offset) const;

 private:
  class Page;
  friend class Rewriter;

  // From here on, until the next anchor, the two texts go in step.
  struct Anchor {
    std::size_t plain;
    std::size_t typed;
  };

  void copy(std::string_view text, std::size_t typed);

  std::string text_;
  std::deque<Anchor> anchors_{{0, 0}};
  std::vector<std::size_t> fences_;
};

}  // namespace urm
