// Reads the language S of Davis, Sigal and Weyuker, with the macros of their second chapter.
#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/languages/phrases.hpp"
#include "urm/reader/headings.hpp"

namespace urm {
namespace {

constexpr std::string_view kDavisForms =
    "Write [A] X <- X + 1, or X <- X - 1, or IF X != 0 GOTO A; or the macros GOTO A, Z <- 0 and "
    "Y <- X.";

// The book leaves out the subscript 1.
std::optional<std::string> davis_variable(std::string_view word) {
  if (Word{word}.is("y")) {
    return "Y";
  }
  for (const auto& [stem, name] : {std::pair{"x", 'X'}, {"z", 'Z'}}) {
    const std::optional<std::string> index = Word{word}.is(stem) ? "1" : index_after(stem, word);
    if (index && *index != "0") {
      return name + *index;
    }
  }
  return std::nullopt;
}

// So it does in a label, where A is A1.
std::string davis_label(Word word) {
  const std::string stem = input::lowered(word.text.substr(0, 1));
  return word.text.size() == 1 && word.is_name()
             ? stem + '1'
             : stem + index_after(stem, word.text).value_or(input::lowered(word.text.substr(1)));
}

// [A], or A: as some courses write it. A line's number, as in (1) or 1., is passed over.
std::optional<Word> take_davis_label(Line& line) {
  if (Line ahead = line;
      ahead.accept("(") ? ahead.take().is_number() && ahead.accept(")")
                        : ahead.take().is_number() && (ahead.accept(".") || ahead.accept(")") ||
                                                       ahead.accept(":") || !ahead.at_end())) {
    line = ahead;
  }
  Line ahead = line;
  const bool bracketed = ahead.accept("[");
  const Word label = ahead.take();
  const bool closed = bracketed && ahead.accept("]");
  const bool colon = !ahead.rest().starts_with(":=") && ahead.accept(":");
  if (!label.is_name() || !(bracketed ? closed : colon)) {
    return std::nullopt;
  }
  line = ahead;
  return label;
}

bool resembles_davis(Line line) {
  const bool bracketed = line.rest().starts_with('[');
  const bool labelled = take_davis_label(line).has_value();
  const bool tests = accept_word(line, "if");
  const std::string_view word = line.take().text;
  if (!davis_variable(word)) {
    return false;
  }
  // WHILE programs have x1 too, but write it small, and assign with :=.
  return line.accept("<-") || (labelled && bracketed) ||
         (word[0] <= 'Z' && (tests ? line.accept("!=") : line.accept("=")));
}

class DavisReader {
 public:
  explicit DavisReader(Text& text) : text_(text), phrases_(text, kDavis, kDavisForms) {}

  Flowchart read() {
    for (Line line; text_.next(line);) {
      const bool passed = text_.outside_fence(line.peek()) ||
                          (chart_.boxes.empty() && !line.at_end() && is_title(line, "<=["));
      if (passed && !resembles_davis(line)) {
        continue;
      }
      read_line(line);
      // What follows a semicolon is code if it looks like code, and else a comment.
      while (line.tail().starts_with(';')) {
        line = Line(line.tail().substr(1));
        if (Line ahead = line; resembles_davis(line) || accept_goto(ahead)) {
          read_line(line);
        }
      }
    }
    if (chart_.boxes.empty()) {
      phrases_.fail(text_.start(), "this file has no instruction");
    }
    for (const auto& [box, target] : jumps_) {
      chart_.boxes[box].next = resolve(target);
    }
    return std::move(chart_);
  }

 private:
  void read_line(Line& line) {
    const Word first = line.peek();
    if (const std::optional<Word> label = take_davis_label(line)) {
      // A Jump goes to the first line that has its label.
      labels_.emplace(davis_label(*label), chart_.boxes.size());
      waiting_.emplace_back(label->text);
    }
    if (line.at_end()) {
      return;
    }
    Box& box = phrases_.add_box(chart_, first);
    box.otherwise = box.next;
    box.labels = std::exchange(waiting_, {});
    if (accept_word(line, "if")) {
      box.kind = Box::Kind::test;
      box.formula = phrases_.test(line);
      accept_word(line, "then");
      phrases_.require(accept_goto(line), line, "GOTO");
      read_target(line);
    } else if (accept_goto(line)) {
      box.kind = Box::Kind::go;
      read_target(line);
    } else {
      phrases_.require(davis_variable(line.peek().text).has_value(), line,
                       "IF, GOTO or a variable such as X1, Y or Z2");
      box.kind = Box::Kind::assign;
      box.variable = phrases_.variable(line);
      phrases_.require(accept_becomes(line), line, "<-");
      box.formula = phrases_.number(line);
    }
    box.written = shown(first, line);
    static_cast<void>(line.accept(",") || line.accept("."));
    phrases_.require(line.at_end(), line, "the end of the line");
  }

  void read_target(Line& line) {
    const bool bracketed = line.accept("[");
    phrases_.require(line.peek().is_name(), line, "a label such as A");
    jumps_.emplace_back(chart_.boxes.size() - 1, line.take());
    phrases_.require(!bracketed || line.accept("]"), line, "']'");
  }

  // The book halts by E, so another label that no line has may be a slip.
  std::size_t resolve(Word target) {
    const auto found = labels_.find(davis_label(target));
    if (found == labels_.end() && !starts_with_any(target.text, "Ee") && chart_.warnings.empty()) {
      chart_.warnings.push_back(text_.warning(
          target, fmt::format("no line has the label {}, so this halts", target.described()),
          "If that is meant, write E in its place."));
    }
    return found == labels_.end() ? chart_.boxes.size() : found->second;
  }

  Text& text_;
  Phrases phrases_;
  Flowchart chart_;
  std::map<std::string, std::size_t> labels_;
  std::vector<std::string> waiting_;  // The labels of the next box.
  std::vector<std::pair<std::size_t, Word>> jumps_;
};

}  // namespace

const Language kDavis{"s",
                      "a program in Davis's language S",
                      resembles_davis,
                      [](Text& text, const Stated&) { return DavisReader(text).read(); },
                      davis_variable,
                      "a variable such as X1, Y or Z2",
                      "X",
                      "Y",
                      Markup::statements};

}  // namespace urm
