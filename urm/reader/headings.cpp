#include "urm/reader/headings.hpp"

#include <algorithm>
#include <utility>

#include "urm/reader/prose.hpp"
#include "urm/reader/spelling.hpp"

namespace urm {
namespace {

// A longer word before a number is more likely another language's "Exercise" than an instruction.
constexpr std::size_t kLongestMnemonic = 5;

template <class Test>
bool has_word(Line line, Test test) {
  while (!line.at_end() && !test(line.peek())) {
    line.take();
  }
  return !line.at_end();
}

bool has_digit(const Line& line) {
  return line.rest().find_first_of("0123456789") != kNowhere;
}

// Scripts other than Latin count too, as no simulator spells its instructions in them.
bool is_capitalised(Word word) {
  return (word.text[0] & 0x80) != 0 ||
         (word.text.size() > 1 && word.text[0] <= 'Z' && word.text[1] >= 'a');
}

// The instructions of other machines, and of programs that are written in words.
bool is_command(Word word) {
  return is_mnemonic(word) ||
         word.is_among({"add",      "sub",    "subtract",  "mul",       "multiply", "div",  "dec",
                        "decr",     "incr",   "increment", "decrement", "pred",     "set",  "let",
                        "load",     "store",  "clear",     "reset",     "mov",      "swap", "nop",
                        "transfer", "jmp",    "go",        "goto",      "if",       "else", "while",
                        "loop",     "repeat", "for",       "do",        "call",     "read", "print",
                        "return",   "hlt",    "exit",      "include",   "use",      "stop", "end"});
}

// With or without its number, as in "Exercise" and "Q3".
bool names_work(Word word) {
  const Word stem{word.text.substr(0, word.text.find_first_of("0123456789"))};
  return stem.is_among({"exercise", "ex",       "example", "problem",    "question", "q",
                        "task",     "homework", "hw",      "assignment", "sheet",    "lab",
                        "part",     "chapter",  "section", "figure",     "table",    "listing",
                        "solution", "program",  "urm",     "title",      "name"});
}

// "x = 5", "Start with 6, 7" or "Input: 5".
bool gives_values(Line line) {
  const auto starts = [](Word word) {
    return word.is_among({"input", "inputs", "initial", "initially", "value", "values", "registers",
                          "configuration", "start", "args", "arguments"});
  };
  if (has_word(line, starts) && has_word(line, [](Word word) { return word.is_number(); })) {
    return true;
  }
  Word before;
  Word last;
  while (!line.at_end()) {
    if (const Word word = line.take();
        !starts_with_any(word.text, ",()[]{}<>") && (word.text != "." || line.peek().is_number())) {
      before = std::exchange(last, word);
    }
  }
  return last.is_number() && (before.is_number() || before.text == "=");
}

// DEC(1) and add[1,2], wherever they stand.
bool applies_name(Line line) {
  while (!line.at_end()) {
    const Word word = line.take();
    if (word.is_name() && starts_with_any(line.rest(), "([") &&
        line.rest().data() == word.text.data() + word.text.size() &&
        (line.peek(1).is_number() || line.peek(1).is_register())) {
      return true;
    }
  }
  return false;
}

enum class Title { none, perhaps, surely };

Title as_title(Line line) {
  while (starts_with_any(line.rest(), "=-*~\"") || line.peek().text == "“") {
    line.take();
  }
  const Line whole = line;
  const bool numbered = take_prefix(line).number.has_value();
  if (numbered || !line.peek().is_name() || line.peek().is_register() || instruction_in(line) ||
      applies_name(line) || gives_values(whole)) {
    return Title::none;
  }
  Line code = line;
  if (const std::optional<Written> written = take_unbracketed(code, true, Spelling::loose);
      written && (written->count > 0 || code.at_end() || is_mnemonic(line.peek()))) {
    return Title::none;
  }
  if (names_work(whole.peek()) && !is_command(line.peek())) {
    return Title::surely;
  }
  const Word first = line.take();
  const bool wordy = has_word(line, [](Word word) {
    return word.is_name() && word.text.size() > 1 && !word.is_register();
  });
  const bool operand = line.peek().is_number() || line.peek().is_register();
  if (is_command(first)) {
    const bool capital = is_capitalised(first) || (!is_mnemonic(first) && first.text[0] <= 'Z');
    const bool coded = starts_with_any(line.rest(), "([") || (is_mnemonic(first) && operand);
    const bool alone = line.at_end() && first.text.size() > 2;
    return capital && !coded && (wordy || alone || line.peek(1).text == "+") ? Title::perhaps
                                                                             : Title::none;
  }
  const bool long_word = is_capitalised(first) && first.text.size() > kLongestMnemonic;
  const bool operands = operand || (line.peek().text == "(" && line.peek(1).is_number()) ||
                        (first.text.size() > 1 && is_digit(first.text[1]));
  if (operands && !wordy && !long_word) {
    return Title::none;
  }
  return is_capitalised(first) && !has_digit(whole) ? Title::surely : Title::perhaps;
}

}  // namespace

bool may_be_heading(Line line) {
  const Word first = line.peek();
  // The column of line numbers may be headed i, and a later one R1.
  const bool index = first.is("i") && line.peek(1).is_name() && !line.peek(1).is_register();
  if ((has_digit(line) && !names_column(line)) || (is_mnemonic(first) && !index) ||
      !first.is_name() || instruction_number(first) || instruction_in(line)) {
    return false;
  }
  while (line.peek().is_name() || starts_with_any(line.peek().text, ".,:/-'()^\xC2\xEF")) {
    line.take();
  }
  return line.at_end();
}

bool names_column(Line line) {
  return has_word(line, [](Word word) {
    return word.is_among({"line", "instruction", "instructions", "command", "commands", "code",
                          "comment", "comments"});
  });
}

bool may_be_title(const Line& line) {
  return as_title(line) != Title::none;
}

bool is_title(const Line& line, std::string_view marks) {
  return line.rest().find_first_of(marks) == kNowhere && as_title(line) == Title::surely;
}

// Words such as "Instruction" make a heading, and so do numbered lines under it.
std::optional<std::string> check_heading(Line heading, const CodeBlock& block) {
  const std::vector<Written>& code = block.code;
  const bool numbered = !code.empty() && code[0].number;
  // Under a program that is written in words, there is only its HALT.
  const bool titled = !block.calls.empty() || std::any_of(code.begin(), code.end(), [](auto& each) {
    return each.count > 0;
  });
  const Title title = titled ? as_title(heading) : Title::none;
  // "goto end" is none.
  const bool jumps = block.listing.labels.contains(std::string(heading.peek(1).text));
  if (title == Title::surely ||
      (!jumps && may_be_heading(heading) && (numbered || names_column(heading)))) {
    return std::nullopt;
  }
  if (jumps || title == Title::none) {
    take_prefix(heading);
    take_instruction(heading, block.text);
    require_end(heading, block.text);
  }
  return block.text.warning(
      heading.peek(), "this is passed over as a title, and does not run",
      "If it is code, write it as in S(1). If it is a title, start it with #.");
}

}  // namespace urm
