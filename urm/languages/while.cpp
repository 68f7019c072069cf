// Reads Schöning's LOOP, WHILE and GOTO programs, which may be mixed.
//
// `LOOP x1 DO P END` is two boxes around P. The first copies x1 to a variable of the loop's own,
// and the second takes 1 from that in each round. So P may change x1, and the count stays.
#include <fmt/format.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"
#include "urm/languages/phrases.hpp"
#include "urm/reader/headings.hpp"

namespace urm {
namespace {

constexpr std::string_view kWhileForms =
    "Write x0 := x1 + 2; or LOOP x1 DO ... END; or WHILE x1 != 0 DO ... END; or IF x1 = 0 THEN "
    "... ELSE ... END; or M1: IF x1 = 0 THEN GOTO M2, with GOTO M1 and HALT.";
constexpr std::string_view kRoundsLeft = "left";
constexpr std::size_t kDeepestBlock = 200;

bool is_closer(Word word) {
  return word.is_among({"end", "od", "done", "fi", "endif", "endloop", "endwhile"});
}

std::optional<std::string> while_variable(std::string_view text) {
  const Word word{text};
  if (const std::optional<std::string> index = index_after("x", text)) {
    return 'x' + *index;
  }
  const bool reserved =
      is_closer(word) || word.is_among({"loop", "while", "do", "if", "then", "else", "goto", "halt",
                                        "skip", "and", "or", "not", "div", "mod", "steps"});
  const bool plain =
      std::ranges::all_of(text, [](char each) { return is_alphanumeric(each) || each == '_'; });
  return word.is_name() && plain && !reserved ? std::optional<std::string>(text) : std::nullopt;
}

bool resembles_while(Line line) {
  while (!line.at_end()) {
    const Word word = line.take();
    const bool own = !word.is_register() && while_variable(word.text);
    if ((own && line.rest().starts_with(":=")) ||
        (word.is_among({"loop", "while"}) && while_variable(line.peek().text) &&
         !line.peek().is_register() &&
         (index_after("x", line.peek().text) || line.peek(1).is("do")))) {
      return true;
    }
  }
  return false;
}

class WhileReader {
 public:
  explicit WhileReader(Text& text) : text_(text), phrases_(text, kWhile, kWhileForms) {}

  Flowchart read() {
    read_statements();
    if (!line_.at_end()) {
      phrases_.fail(line_.peek(),
                    fmt::format("this {} belongs to no {}", line_.peek().described(),
                                line_.peek().is("else") ? "IF" : "LOOP, WHILE or IF"));
    }
    if (chart_.boxes.empty()) {
      phrases_.fail(text_.start(), "this file has no statement");
    }
    lead_to(chart_.boxes.size());
    for (const auto& [way, target] : jumps_) {
      arrow(way) = resolve(target);
    }
    return std::move(chart_);
  }

 private:
  struct Way {
    std::size_t box;
    bool otherwise = false;
  };

  std::size_t& arrow(Way way) {
    return way.otherwise ? chart_.boxes[way.box].otherwise : chart_.boxes[way.box].next;
  }

  void lead_to(std::size_t box) {
    for (const Way way : std::exchange(open_, {})) {
      arrow(way) = box;
    }
  }

  // Goes past semicolons, line ends and comments. Returns false at the end of the text.
  bool advance() {
    while (true) {
      if (const Word opener = line_.peek(); line_.accept("/*") || line_.accept("(*")) {
        skip_comment(opener);
      } else if (!line_.at_end()) {
        return true;
      } else if (line_.tail().starts_with(';')) {
        line_ = Line(line_.tail().substr(1));
      } else if (!text_.next(line_)) {
        return false;
      } else if (!line_.at_end() && is_prose(line_)) {
        line_.take(line_.rest().size());
      }
    }
  }

  [[nodiscard]] bool is_prose(const Line& line) const {
    return !resembles_while(line) &&
           (text_.outside_fence(line.peek()) ||
            (chart_.boxes.empty() && labels_.empty() && line.peek(1).text != ":" &&
             while_variable(line.peek().text) && is_title(line, "=<")) ||
            (chart_.boxes.empty() && line.peek().text.size() > 4 && is_title(line, "=<")));
  }

  void skip_comment(Word opener) {
    const std::string_view closer = opener.text == "/" ? "*/" : "*)";
    do {
      const std::string_view rest(line_.rest().data(), line_.rest().size() + line_.tail().size());
      if (const std::size_t end = rest.find(closer); end != kNowhere) {
        line_ = Line(rest.substr(end + closer.size()));
        return;
      }
    } while (text_.next(line_));
    text_.fail(opener, "this comment is never closed", fmt::format("End it with {}.", closer));
  }

  // Up to an END, an ELSE or the end of the text.
  void read_statements() {
    while (advance() && !is_closer(line_.peek()) && !line_.peek().is("else")) {
      const Word first = line_.peek();
      read_label();
      if (!line_.at_end() && !is_closer(line_.peek())) {
        read_statement(first);
      }
    }
  }

  void read_label() {
    Line ahead = line_;
    const Word label = ahead.take();
    if (!(label.is_name() || label.is_number()) || ahead.rest().starts_with(":=") ||
        !(ahead.accept(":") || (label.is_number() && (ahead.accept(".") || ahead.accept(")"))))) {
      return;
    }
    line_ = ahead;
    if (!labels_.emplace(key_of(label), chart_.boxes.size()).second) {
      text_.fail(label, fmt::format("the label {} is defined twice", label.described()),
                 "Rename one of the two.");
    }
    waiting_.emplace_back(label.text);
    label_ = label;
  }

  static std::string key_of(Word label) {
    std::string key = input::lowered(label.text);
    std::erase(key, '_');
    return key;
  }

  // The box leads on to whatever comes next, unless it jumps or halts.
  std::size_t add(Word first, Box made) {
    const std::size_t at = chart_.boxes.size();
    lead_to(at);
    made.line = phrases_.add_box(chart_, first).line;
    made.written = shown(first, line_);
    made.labels = std::exchange(waiting_, {});
    if (made.kind != Box::Kind::go && made.kind != Box::Kind::halt) {
      open_ = {{at}};
    }
    chart_.boxes[at] = std::move(made);
    return at;
  }

  void read_statement(Word first) {
    const Word keyword = line_.peek();
    if (accept_word(line_, "loop")) {
      read_loop(first, keyword);
    } else if (accept_word(line_, "while")) {
      read_rounds(keyword, add(first, {.kind = Box::Kind::test, .formula = phrases_.test(line_)}));
    } else if (accept_word(line_, "if")) {
      read_if(first, keyword);
    } else if (accept_goto(line_)) {
      const Word target = take_target();
      jumps_.emplace_back(Way{add(first, {.kind = Box::Kind::go})}, target);
    } else if (accept_word(line_, "halt")) {
      add(first, {});
    } else if (!accept_word(line_, "skip")) {
      read_assignment(first);
    }
    line_.accept(".");
    phrases_.require(line_.at_end() || is_closer(line_.peek()) || line_.peek().is("else") ||
                         line_.rest().starts_with("/*") || line_.rest().starts_with("(*"),
                     line_, "';' or the end of the line");
  }

  void read_assignment(Word first) {
    const Word name = line_.peek();
    phrases_.require(while_variable(name.text).has_value(), line_, "a statement");
    if (index_after(kRoundsLeft, name.text)) {
      text_.fail(name, fmt::format("the name {} is kept for a LOOP's count", name.described()),
                 "Rename the variable.");
    }
    std::string variable = phrases_.variable(line_);
    if (!accept_becomes(line_)) {
      text_.fail(line_.peek(),
                 fmt::format("expected := after {}, but found {}", name.described(),
                             line_.peek().described()),
                 input::suggesting(name.text, {"LOOP", "WHILE", "GOTO", "HALT"}, kWhileForms));
    }
    Formula formula = phrases_.number(line_);
    add(first, {.kind = Box::Kind::assign,
                .variable = std::move(variable),
                .formula = std::move(formula)});
  }

  void read_loop(Word first, Word keyword) {
    const std::uint64_t line = text_.line_number();
    const std::size_t earlier = loops_on_line_[line]++;
    const std::string left = fmt::format("{}{}{}", kRoundsLeft, line,
                                         earlier == 0 ? "" : fmt::format("_{}", earlier + 1));
    chart_.unwritten[left] =
        fmt::format("the number of rounds that the LOOP at line {} has left", line);
    add(first, {.kind = Box::Kind::assign,
                .variable = left,
                .formula = phrases_.number(line_),
                .silent = true});
    read_rounds(keyword, add(first, {.kind = Box::Kind::take, .variable = left}));
  }

  void read_rounds(Word keyword, std::size_t head) {
    if (line_.at_end()) {
      advance();
    } else {
      phrases_.require(line_.peek().is("do"), line_, "DO");
    }
    accept_word(line_, "do");
    read_block(keyword);
    close(keyword);
    lead_to(head);
    open_ = {{head, true}};
  }

  // With a GOTO right after THEN it is one statement, and needs no END.
  void read_if(Word first, Word keyword) {
    Formula test = phrases_.test(line_);
    Line jump = line_;
    accept_word(jump, "then");
    const bool jumps = accept_goto(jump);
    line_ = jumps ? jump : line_;
    const Word target = jumps ? take_target() : Word();
    const std::size_t at = add(first, {.kind = Box::Kind::test, .formula = std::move(test)});
    if (jumps) {
      jumps_.emplace_back(Way{at}, target);
      open_ = {{at, true}};
      if (accept_word(line_, "else")) {
        phrases_.require(accept_goto(line_), line_, "GOTO");
        jumps_.emplace_back(std::exchange(open_, {})[0], take_target());
      }
      if (line_.peek().is_among({"fi", "endif"}) || (depth_ == 0 && is_closer(line_.peek()))) {
        line_.take();
      }
      return;
    }
    phrases_.require(advance() && accept_word(line_, "then"), line_, "THEN");
    read_block(keyword);
    const std::vector<Way> after_then = std::exchange(open_, {{at, true}});
    if (accept_word(line_, "else")) {
      read_block(keyword);
    }
    close(keyword);
    open_.insert(open_.end(), after_then.begin(), after_then.end());
  }

  void read_block(Word keyword) {
    if (++depth_ > kDeepestBlock) {
      phrases_.fail(keyword,
                    fmt::format("this is nested too deeply: the limit is {}", kDeepestBlock));
    }
    read_statements();
    --depth_;
    if (!waiting_.empty()) {
      text_.fail(label_, "this label stands before no statement", "Put one after it, or move it.");
    }
  }

  void close(Word keyword) {
    if (line_.at_end()) {
      text_.fail(keyword, fmt::format("this {} has no END", keyword.text),
                 "Each LOOP, WHILE and IF ... THEN needs an END of its own.");
    }
    phrases_.require(is_closer(line_.peek()), line_, "END");
    line_.take();
    if (line_.peek().is(input::lowered(keyword.text)) && line_.peek(1).text.empty()) {
      line_.take();
    }
  }

  Word take_target() {
    phrases_.require(line_.peek().is_name() || line_.peek().is_number(), line_, "a label");
    return line_.take();
  }

  [[nodiscard]] std::size_t resolve(Word target) const {
    const auto found = labels_.find(key_of(target));
    if (found == labels_.end() && !target.is("halt")) {
      text_.fail(target, fmt::format("there is no label {}", target.described()),
                 "A label stands before its statement, as in M6: HALT.");
    }
    return found == labels_.end() ? chart_.boxes.size() : found->second;
  }

  Text& text_;
  Phrases phrases_;
  Line line_{text_.start().text};
  Flowchart chart_;
  std::vector<Way> open_;  // The arrows that lead to the next box.
  std::vector<std::pair<Way, Word>> jumps_;
  std::map<std::string, std::size_t> labels_;
  std::vector<std::string> waiting_;  // The labels of the next box, and the last of them.
  Word label_;
  std::map<std::uint64_t, std::size_t> loops_on_line_;
  std::size_t depth_ = 0;
};

}  // namespace

const Language kWhile{"while",
                      "a LOOP, WHILE or GOTO program",
                      resembles_while,
                      [](Text& text, const Stated&) { return WhileReader(text).read(); },
                      while_variable,
                      "a variable such as x1",
                      "x",
                      "x0",
                      Markup::statements};

}  // namespace urm
