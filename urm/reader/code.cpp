#include "urm/reader/code.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/reader/headings.hpp"
#include "urm/reader/prose.hpp"

namespace urm {
namespace {

constexpr std::size_t kMostHeadings = 8;

bool sets_value(const Line& line) {
  return line.peek().is_name() && line.peek(1).text == "=";
}

// Takes the `P =` of `P = S(1), S(2)`.
bool take_title(Line& line) {
  Line ahead = line;
  const Word name = ahead.take();
  ahead.accept("'");
  const bool titled = name.is_name() && !name.is_register() && !instruction_number(name) &&
                      (ahead.accept("=") || ahead.accept(":=")) &&
                      (!ahead.peek().is_number() || instruction_in(ahead));
  line = titled ? ahead : line;
  return titled;
}

bool has_brackets(const Written& written) {
  const char* const from = written.name.text.data();
  return written.count > 0 && std::string_view(from, written.operands[0].text.data()).find('(') !=
                                  std::string_view::npos;
}

// "I 1" and "S1" add 1 to R1, but may also name the instruction after them.
bool may_name_next(const Written& written) {
  const char* const after = written.name.text.data() + written.name.text.size();
  return written.operation == Operation::successor && !has_brackets(written) &&
         (written.name.is("i") || *after == '_' || is_digit(*after));
}

// "[1]", "(1)" or "input: 1", which end in `number`. "1:", "1)", "I1" and "Line 1" are no values.
bool may_be_value(Line line, Word number) {
  Word before;
  while (!line.at_end() && line.peek().text.data() < number.text.data()) {
    before = line.take();
  }
  line.take();
  static_cast<void>(starts_with_any(before.text, "([") && (line.accept(")") || line.accept("]")));
  return line.peek().text.find_first_not_of(',') == kNowhere && !instruction_number(before) &&
         !before.is_among({"line", "step"});
}

// In a remark or a comment, "end" is prose beyond doubt, and "END" is not.
bool is_loud_stop(Word word) {
  return word.text == "END" || word.text == "STOP";
}

bool is_semicolon(std::string_view tail) {
  return tail.starts_with(';') && !tail.starts_with(";;");
}

}  // namespace

void refuse_include(const Line& line, const Text& text) {
  if (line.tail().starts_with('#')) {
    const Word word = Line(line.tail().substr(1)).peek();
    if (word.is("include") && word.text.data() == line.tail().data() + 1) {
      text.fail({line.tail()}, "#INCLUDE is not a comment, and reads no other file",
                "Write .use add.urm, and call it as in add[1,2 -> 1]. For a comment, put a blank "
                "after the #.");
    }
  }
}

void CodeReader::read(Line& line) {
  Line values = line;
  if (line.peek(1).is_register()) {
    values.accept_opener();
  }
  if (sets_value(values) && !instruction_number(values.peek()) && !take_title(values)) {
    late_value_ = block_.code.empty() ? std::nullopt : std::optional(line.peek());
    block_.settings.read_values(line);
    look_past_semicolons(line.tail(), true);
    return;
  }
  if (slashed_comment(line, text_)) {
    return;
  }
  row_ = {block_.code.size()};
  if (!block_.code.empty() || number_ || list_ || !read_preamble(line)) {
    read_pieces(line);
  }
  look_past_semicolons(line.tail());
  if (block_.code.size() > row_.first) {
    const std::string_view comment = input::trimmed(row_.remark.value_or(line.comment()));
    block_.listing.origins.back().comment = comment;
  }
}

// A heading or a row of first values, before the first instruction.
bool CodeReader::read_preamble(const Line& line) {
  Line ahead = line;
  const bool labelled = !take_prefix(ahead).labels.empty();
  if (labelled && (ahead.at_end() || is_mnemonic(ahead.peek()))) {
    return false;
  }
  if (block_.settings.read_row(line)) {
    return true;
  }
  if (Line named = line;
      take_title(named) || (take_unbracketed(ahead, true, Spelling::loose) && ahead.at_end())) {
    return false;
  }
  const bool heads =
      headings_.size() < kMostHeadings && (may_be_heading(line) || may_be_title(line));
  if (heads) {
    headings_.push_back(line);
  }
  return heads;
}

// `P =`, and a bracket around the instructions.
void CodeReader::open_program(Line& line) {
  const Word first = line.peek();
  const bool titled = take_title(line);
  Line ahead = line;
  const bool opens =
      Line(line).accept_opener() && line.peek(1).text != "\"" && !take_prefix(ahead).number;
  if ((titled || opens) && (!block_.code.empty() || list_)) {
    text_.fail(first, "this starts another program, and instructions have come before it",
               "Put each program in a file of its own, or in a PROG block.");
  }
  if (opens) {
    list_ = line.accept_opener();
  }
}

// The pieces between semicolons are all code in a bracketed list, or in a program of one line.
void CodeReader::read_pieces(Line& line) {
  const Line start = line;
  const bool awaited = number_.has_value();
  open_program(line);
  const Line opened = line;
  read_piece(line);
  if (!lone_number_ &&
      ((start.peek().is_number() && start.peek(1).text.empty()) ||
       (block_.code.empty() && number_ && !awaited && may_be_value(start, *number_)))) {
    lone_number_ = number_;
  }
  if (is_semicolon(line.tail()) && block_.code.size() > row_.first) {
    row_.printed = !apparent_instruction(start, true, Spelling::plain);
    row_.spelling = spelling_of(opened);
  }
  const auto read_next = [&] {
    line = Line(line.tail().substr(1));
    refuse_include(line, text_);
    read_piece(line);
  };
  while (list_ && is_semicolon(line.tail())) {
    read_next();
  }
  if (row_.first > 0 || !is_semicolon(line.tail())) {
    return;
  }
  if (const std::optional<Word> found = code_in(line.tail(), false)) {
    try {
      while (is_semicolon(line.tail())) {
        read_next();
      }
    } catch (const input::Error&) {
      refuse_after_semicolon(*found);
    }
    semicolon_code_ = found;
  }
}

void CodeReader::read_piece(Line& line) {
  for (bool after_blank = false; !line.at_end() && !close_list(line);) {
    if (row_.remark) {
      refuse_after_semicolon(line.peek());
    }
    read_prefix(line, after_blank);
    if (line.at_end() || close_list(line)) {
      return;
    }
    const bool bracketed = starts_bracketed(line);
    read_instruction(line);
    after_blank = !line.accept(",");
    const bool full_stop = line.peek().text == "." && line.peek(1).text.empty();
    if (line.at_end() || full_stop || close_list(line)) {
      return;
    }
    row_.remark = slashed_comment(line, text_);
    if (!row_.remark && after_blank && !goes_on(line, bracketed)) {
      require_prose(line, text_);
      if (!bracketed || block_.code.size() > row_.first + 1) {
        require_end(line, text_);
      }
      require_remark(line, block_.code.back().operation == Operation::jump, text_);
      row_.remark = line.rest();
      if (is_loud_stop(line.peek()) && line.peek(1).text.empty() && !warnings_.contains("stop")) {
        warnings_["stop"] = text_.warning(
            line.peek(), "this comes after an instruction, so it is a remark and does not run",
            "If it is code, put it on a line of its own. If it is a remark, start it with #.");
      }
    }
    if (row_.remark) {
      return;
    }
  }
}

void CodeReader::read_prefix(Line& line, bool after_blank) {
  const Prefix prefix = take_prefix(line);
  for (const Word label : prefix.labels) {
    if (!block_.listing.labels.emplace(label.text, block_.code.size()).second) {
      text_.fail(label, fmt::format("the label {} is defined twice", label.described()),
                 "Rename one of the two.");
    }
    // "S(1) was: S(2)" may be a remark, and ":halt" an instruction.
    const bool led = label.text.data() != text_.start().text.data() && label.text.data()[-1] == ':';
    if (after_blank || (label.is("halt") && led && line.at_end() &&
                        line.rest().data() == label.text.data() + label.text.size())) {
      doubtful_labels_.push_back(label);
    }
  }
  if (prefix.number && number_) {
    text_.fail(*number_, "this line number has no instruction",
               "A line number needs its instruction. If the program halts here, write HALT.");
  }
  number_ = number_ ? number_ : prefix.number;
}

void CodeReader::read_instruction(Line& line) {
  Written written{Operation::halt, line.peek()};
  if (starts_call(line)) {
    block_.calls.emplace(block_.code.size(), take_call(line, text_));
  } else {
    written = take_instruction(line, text_);
  }
  if (semicolon_code_) {
    refuse_after_semicolon(*semicolon_code_);
  }
  if (list_closed_) {
    text_.fail(written.name, "this instruction comes after the bracket that ends the program",
               "Move it inside, or remove it.");
  }
  if (late_value_) {
    text_.fail(*late_value_, "this could be a first value or an assignment",
               "A first value goes before the instructions. The URM has no assignment: use Z "
               "and S.");
  }
  written.number = std::exchange(number_, std::nullopt);
  block_.code.push_back(written);
  block_.listing.origins.push_back({text_.line_number()});
}

// Whether more code follows an instruction, with no comma between. It must be written as that was.
bool CodeReader::goes_on(Line line, bool bracketed) const {
  const bool marked = !line.peek(1).text.empty();
  const Prefix prefix = take_prefix(line);
  const Written& last = block_.code.back();
  if (line.at_end()) {
    return marked && (last.number || !prefix.number);
  }
  if (last.number && !prefix.number) {
    return false;
  }
  if (starts_bracketed(line)) {
    return !may_name_next(last) || prefix.number;
  }
  const bool alone = block_.code.size() == row_.first + 1;
  const bool may_remark = bracketed && alone && !(prefix.number && last.number);
  const std::optional<Written> next =
      take_unbracketed(line, lettered(), may_remark ? Spelling::plain : Spelling::loose);
  if (!next || prefix.number) {
    return next.has_value();
  }
  // "J(1,2,5) halt" may be a remark, and "I 1 S 2" a name and an instruction.
  return next->count == 0 ? !alone : !bracketed && !(alone && last.name.is("i"));
}

bool CodeReader::close_list(Line& line) {
  if (!list_ || !line.accept_closer(*list_)) {
    return false;
  }
  require_end(line, text_);
  list_.reset();
  list_closed_ = true;
  return true;
}

bool CodeReader::lettered() const {
  return !block_.code.empty() && block_.code.back().operands[0].is_name();
}

// The first piece after a semicolon that cannot be taken for a comment.
std::optional<Word> CodeReader::code_in(std::string_view tail, bool after_values) {
  while (tail.starts_with(';')) {
    Line piece(tail.substr(1));
    tail = piece.tail();
    refuse_include(piece, text_);
    if ((after_values && sets_value(piece) && piece.peek(2).is_number()) ||
        (piece.peek().is("prog") && piece.peek(2).text == ":")) {
      return piece.peek();
    }
    if (row_.printed) {
      take_prefix(piece);
    }
    const std::optional<Written> written = apparent_instruction(piece, lettered(), row_.spelling);
    // "; jump back" is prose, unless there is a label `back`.
    if (written && written->count == 1 && written->operation == Operation::jump &&
        !instruction_number(written->operands[0])) {
      jumps_in_comments_.push_back(*written);
    } else if (written) {
      return written->name;
    }
  }
  return std::nullopt;
}

void CodeReader::look_past_semicolons(std::string_view tail, bool after_values) {
  if (const std::optional<Word> found = code_in(tail, after_values)) {
    refuse_after_semicolon(*found);
  }
  // Stored programs have calls and typeset code there as comments, and keep their meaning.
  while (tail.starts_with(';') && !warnings_.contains("semicolon")) {
    const Line piece(tail.substr(1));
    tail = piece.tail();
    const Plain plain(piece.rest());
    Line code(plain.text());
    take_prefix(code);
    const std::optional<Written> written = apparent_instruction(code, false, Spelling::loose);
    const bool loose = written && spelling_of(code) == Spelling::loose &&
                       (written->operation != Operation::halt || is_loud_stop(written->name));
    if (starts_bracketed(code) || loose) {
      warnings_["semicolon"] = text_.warning(
          piece.peek(), "this comes after a ';', so it is a comment and does not run",
          "If it is code, put it on a line of its own. If it is a comment, start it with #.");
    }
  }
}

void CodeReader::refuse_after_semicolon(Word word) const {
  text_.fail(word, "this comes after a ';', so it could be code or a comment",
             "If it is code, put it on a line of its own. If it is a comment, start it with #.");
}

void CodeReader::finish() {
  const std::vector<Written>& code = block_.code;
  block_.end_number = number_;
  if (list_) {
    text_.fail(*list_, "this bracket is never closed", "Close it after the last instruction.");
  }
  const auto numbered = [](const Written& each) { return each.number.has_value(); };
  if (lone_number_ && (code.size() < 2 || !std::all_of(code.begin(), code.end(), numbered))) {
    text_.fail(*lone_number_, "this number stands alone, and could mean several things",
               "If it is a first value, write it as in R1=5. If it is a line number, put a colon "
               "after it.");
  }
  if (number_ && code.empty()) {
    text_.fail(*number_, "this line number has no instruction",
               "A line number needs its instruction.");
  }
  for (const Line& heading : headings_) {
    if (std::optional<std::string> warning = check_heading(heading, block_);
        warning && warnings_.size() < kMostHeadings) {
      warnings_[fmt::format("title {}", warnings_.size())] = std::move(*warning);
    }
  }
  check_labels();
  warn_of_names();
}

void CodeReader::check_labels() const {
  for (const Written& jump : jumps_in_comments_) {
    if (!semicolon_code_ && block_.listing.labels.contains(std::string(jump.operands[0].text))) {
      refuse_after_semicolon(jump.name);
    }
  }
  std::set<std::string> targets;
  for (const Written& each : block_.code) {
    if (!doubtful_labels_.empty() && each.operation == Operation::jump) {
      targets.insert(input::lowered(each.operands.at(each.count - 1U).text));
    }
  }
  for (const Word label : doubtful_labels_) {
    const bool ends = block_.listing.labels.at(std::string(label.text)) == block_.code.size();
    if (!ends && !targets.contains(input::lowered(label.text))) {
      text_.fail(label,
                 fmt::format("no Jump goes to {}, so it may not be a label", label.described()),
                 "Write a label as name: at the start of a line, and start a remark with #.");
    }
  }
}

// A PDF gives I₁ as "I 1", which is also how some simulators write S(1).
void CodeReader::warn_of_names() {
  const std::vector<Written>& code = block_.code;
  const auto names = [&](std::size_t at, std::size_t number) {
    return may_name_next(code[at]) && (code[at].name.is("i") || has_brackets(code[at + 1])) &&
           !code[at].number && code[at].operands[0].text == std::to_string(number);
  };
  for (const std::size_t base : {0U, 1U}) {
    std::size_t named = 0;
    while (2 * named + 1 < code.size() && names(2 * named, base + named)) {
      ++named;
    }
    if (named > 0 && (named > 1 || has_brackets(code[1])) && !warnings_.contains("names")) {
      warnings_["names"] = text_.warning(
          code[0].name,
          fmt::format("this looks like the name of the next instruction, but runs as S({})", base),
          "If these are names, write them as I1, with no blank. If not, write them as S(1).");
    }
  }
}

}  // namespace urm
