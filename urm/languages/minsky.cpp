// Reads a Minsky machine, written with arrows, with if and goto, with inc and decjz, or in the busy
// beaver form.
#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/languages/language.hpp"
#include "urm/languages/phrases.hpp"
#include "urm/reader.hpp"
#include "urm/reader/headings.hpp"

namespace urm {
namespace {

constexpr std::string_view kMinskyForms =
    "Write L0: R1- -> L1, L2 and L1: R0+ -> L0 and L2: HALT; or if R1 = 0 then goto 4 with R1++ "
    "and R1--; or inc r0 with decjz r1 LABEL; or 0+B_0-A*.";

// The digits of 3, L3, L_3 or q3, without zeros before them.
std::optional<std::string> number_in(Word word) {
  const std::size_t from = word.text.find_first_of("0123456789");
  if (from > (word.text.substr(0, 2).ends_with('_') ? 2U : 1U) ||
      !input::all_digits(word.text.substr(from))) {
    return std::nullopt;
  }
  return std::string(
      word.text.substr(std::min(word.text.find_first_not_of('0', from), word.text.size() - 1)));
}

bool is_halt(Word word) {
  return word.is_among({"halt", "stop", "end"});
}

// A PDF gives a long arrow as a minus and an arrow.
bool accept_arrow(Line& line) {
  return line.accept("->") || line.accept("-->") || line.accept("=>");
}

bool starts_arrow(Line line) {
  return accept_arrow(line);
}

// R⁺₀, which a PDF gives as R+0.
bool has_sign_first(const Line& line) {
  return line.peek().is("r") && starts_with_any(line.peek(1).text, "^+-");
}

// A counter that is not R and a number is named in capitals, as A is.
std::optional<std::string> minsky_variable(std::string_view text) {
  const Word word{text};
  if (const auto digits = index_after(word.is_number() ? "" : "r", text)) {
    return 'R' + *digits;
  }
  if (!word.is_name() || !std::ranges::all_of(text, is_alphanumeric) || is_halt(word) ||
      word.is_among({"r", "if", "goto", "steps"})) {
    return std::nullopt;
  }
  std::string name(text);
  for (char& each : name) {
    each = is_alphabetic(each) ? static_cast<char>(each & ~0x20) : each;
  }
  return name;
}

bool is_counter(Word word) {
  return word.is_name() && minsky_variable(word.text);
}

// A+ -> 2, or A--.
bool changes_counter(Line line) {
  const bool named = is_counter(line.take());
  line.accept("^");
  return named && !starts_arrow(line) && (line.accept("+") || line.accept("-")) &&
         (starts_arrow(line) || line.rest().find_first_not_of("+- ") == kNowhere);
}

bool starts_mnemonic(const Line& line) {
  const Word operand = line.peek(line.peek(1).text == "(" ? 2 : 1);
  return line.peek().is_among({"inc", "dec", "decjz", "jzdec", "jz"}) &&
         minsky_variable(operand.text);
}

bool starts_step(Line line) {
  const Word first = line.peek();
  return first.is_register() || has_sign_first(line) || changes_counter(line) ||
         starts_mnemonic(line) ||
         (first.is("if") && line.peek(line.peek(1).text == "(" ? 2 : 1).is_register()) ||
         accept_goto(line) ||
         (is_halt(first) && line.peek(1).text.find_first_not_of(",.") == std::string_view::npos);
}

std::optional<Word> take_label(Line& line) {
  Line ahead = line;
  const Word label = ahead.take();
  const bool marked =
      !ahead.rest().starts_with(":=") &&
      (ahead.accept(":") || (number_in(label) && (ahead.accept(".") || ahead.accept(")"))));
  if (!(label.is_name() || label.is_number()) || label.is_register() ||
      !(marked || (number_in(label) && starts_step(ahead)))) {
    return std::nullopt;
  }
  line = ahead;
  return label;
}

void change(Box& step, const std::string& counter, bool adds) {
  step.kind = adds ? Box::Kind::assign : Box::Kind::take;
  step.variable = counter;
  step.formula = adds ? applied(Form::plus, value_of(counter), constant(1)) : Formula();
}

// R1- -> L1, L2; R1 := R1 + 1; if R1 = 0; decjz r1 L; 0+B_0-A*.
bool resembles_minsky(Line line) {
  if (line.peek().is_number() && starts_with_any(line.peek(1).text, "+-") &&
      starts_with_any(line.peek(2).text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*") &&
      line.peek(3).text != "(") {
    return true;
  }
  while (!line.at_end()) {
    // INC 1 and DEC 1 are as likely a slip in a URM program.
    if (changes_counter(line) || (starts_mnemonic(line) && !line.peek().is_among({"inc", "dec"}))) {
      return true;
    }
    const Word word = line.take();
    Line after = line;
    const bool changes = starts_with_any(line.rest(), "+-^") ||
                         (accept_becomes(after) && after.peek().is_register());
    if (((word.is_register() || word.is("r")) && changes) ||
        (word.is("if") && line.peek().is_register() && line.rest().find('0') != kNowhere)) {
      return true;
    }
  }
  return false;
}

class MinskyReader {
 public:
  MinskyReader(Text& text, const Stated& stated)
      : text_(text), stated_(stated), first_(stated.first_instruction) {}

  Flowchart read() {
    for (Line line; text_.next(line);) {
      if (line.peek().is_number() && starts_with_any(line.peek(1).text, "+-")) {
        read_beaver(line);
      } else if (machine_.boxes.empty() && line.peek().is("registers") &&
                 (line.peek(1).is_number() || line.peek(1).text.empty())) {
        read_start(line);
      } else if (!line.at_end() && !is_heading(line)) {
        read_line(line);
      }
    }
    if (machine_.boxes.empty()) {
      fail(text_.start(), "this file has no instruction");
    }
    for (std::size_t at = 0; at < targets_.size(); ++at) {
      machine_.boxes[at].next = resolve(targets_[at].next, at);
      machine_.boxes[at].otherwise = resolve(targets_[at].otherwise, at);
    }
    if (first_r0_ && !stated_.inputs && machine_.start.empty() &&
        machine_.boxes[first_r0_->second].kind == Box::Kind::take &&
        machine_.boxes[first_r0_->second].next != first_r0_->second) {
      machine_.warnings.push_back(text_.warning(
          first_r0_->first, "this takes from R0, which starts at 0: the inputs go to R1, R2, ...",
          fmt::format(
              "If R0 is an input, pass {}--first-input 0. If this is right, pass --first-input 1.",
              stated_.converting ? "" : "it as in R0=5, or pass ")));
    }
    return std::move(machine_);
  }

 private:
  // Without a word, a step goes on to the next line.
  struct Targets {
    std::optional<Word> next{};
    std::optional<Word> otherwise{};
  };

  [[noreturn]] void fail(Word word, std::string cause,
                         std::string_view advice = kMinskyForms) const {
    text_.fail(word, std::move(cause), std::string(advice));
  }

  void require(bool met, const Line& line, std::string_view what) const {
    phrases_.require(met, line, what);
  }

  // A title, the heading of a table, or words around a fenced block.
  [[nodiscard]] bool is_heading(const Line& line) const {
    Line ahead = line;
    const bool above = machine_.boxes.empty();
    return !starts_step(line) && !take_label(ahead) &&
           ((above && is_title(line, "+-=")) ||
            (may_be_heading(line) &&
             (text_.outside_fence(line.peek()) || (above && names_column(line)))));
  }

  // registers 10 5
  void read_start(Line line) {
    const Word first = line.take();
    for (std::size_t counter = 0; !line.at_end(); ++counter) {
      const Word value = line.take_until_blank();
      text_.at(value, [&] { return read_value(value.text, text_.limits()); });
      machine_.start.push_back(fmt::format("R{}={}", counter, value.text));
    }
    if (stated_.converting && !machine_.start.empty()) {
      fail(first, "a machine that is converted has no first values",
           "Drop this line, and give them as inputs, with --first-input 0.");
    }
  }

  [[nodiscard]] std::string counter_of(Word word) const {
    if (!word.is_register() && is_counter(word)) {
      return minsky_variable(word.text).value();
    }
    const std::uint64_t counter = number(text_.at(word, [&] { return read_register(word.text); }));
    if (counter > UINT32_MAX) {
      fail(word, "this counter's number is past the limit, 2^32 - 1", "Renumber the counters.");
    }
    return fmt::format("R{}", counter);
  }

  // 0+B_0-A*
  void read_beaver(Line line) {
    if (!machine_.boxes.empty()) {
      fail(line.peek(), "this starts a second machine", "Put each in a file of its own.");
    }
    beaver_ = true;
    std::vector<Word> letters;
    const auto take_letter = [&] {
      require(starts_with_any(line.rest(), "ABCDEFGHIJKLMNOPQRSTUVWXYZ*"), line,
              "a capital letter or *");
      return letters.emplace_back(line.take(1));
    };
    do {
      require(line.peek().is_number(), line, "a counter's number");
      const Word counter = line.take();
      const bool adds = line.accept("+");
      require(adds || line.accept("-"), line, "+ or -");
      const std::string name(1, static_cast<char>('A' + machine_.boxes.size()));
      if (name[0] > 'Z') {
        fail(counter, "this is a 27th instruction, and no letter names it");
      }
      labels_[name] = machine_.boxes.size();
      Targets& targets = targets_.emplace_back(Targets{take_letter()});
      targets.otherwise = adds ? targets.next : take_letter();
      Box& step = machine_.boxes.emplace_back();
      change(step, counter_of(counter), adds);
      step.line = text_.line_number();
      step.labels = {name};
      step.written = name + ": " + shown(counter, line);
    } while (line.accept("_"));
    require(line.at_end(), line, "_ or the end of the line");
  }

  // After a semicolon, what has a label is code, and what is no instruction is a comment.
  void read_line(Line line) {
    if (beaver_) {
      fail(line.peek(), "this comes after the machine", "A comment starts with #.");
    }
    read_steps(line);
    while (line.tail().starts_with(';')) {
      line = Line(line.tail().substr(1));
      if (Line ahead = line; take_label(ahead) && starts_step(ahead)) {
        read_steps(line);
      } else if (starts_step(line) && !line.peek(1).is("is")) {
        fail(line.peek(), "this comes after a ';', so it could be code or a comment",
             "If it is code, put it on a line of its own. If it is a comment, start it with #.");
      }
    }
  }

  void read_steps(Line& line) {
    while (!line.at_end()) {
      const Word first = line.peek();
      while (const std::optional<Word> label = take_label(line)) {
        add_label(*label);
      }
      if (line.at_end()) {
        return;
      }
      Box& step = phrases_.add_box(machine_, first);
      read_step(line, step, targets_.emplace_back());
      step.labels = std::exchange(waiting_, {});
      step.written = shown(first, line);
      if (!first_r0_ && step.variable == "R0") {
        first_r0_.emplace(first, machine_.boxes.size() - 1);
      }
      static_cast<void>(line.accept(",") || line.accept("."));
      Line ahead = line;
      require(line.at_end() || take_label(ahead), line, "the end of the line");
    }
  }

  void add_label(Word label) {
    waiting_.emplace_back(label.text);
    const std::optional<std::string> digits = number_in(label);
    if (!labels_.emplace(input::lowered(label.text), machine_.boxes.size()).second ||
        (digits && !labels_.emplace('#' + *digits, machine_.boxes.size()).second &&
         stem(label) == stem(*first_number_))) {
      fail(label, fmt::format("the label {} is defined twice", label.described()),
           "Rename one of the two.");
    }
    if (digits && first_number_ && *digits == "0" && stem(label) == stem(*first_number_)) {
      fail(label, "the machine could start here or at its first line", "Put its start first.");
    }
    mixed_ = mixed_ || (digits && first_number_ && stem(label) != stem(*first_number_));
    first_number_ = first_number_ || !digits ? first_number_ : label;
  }

  static std::string stem(Word label) {
    return input::lowered(label.text.substr(0, label.text.find_first_of("_0123456789")));
  }

  Word take_target(Line& line) const {
    require(line.peek().is_name() || line.peek().is_number(), line, "a label");
    return line.take();
  }

  void read_step(Line& line, Box& step, Targets& targets) const {
    if (is_halt(line.peek())) {
      line.take();
    } else if (accept_goto(line)) {
      step.kind = Box::Kind::go;
      targets.next = take_target(line);
    } else if (accept_word(line, "if")) {
      read_test(line, step, targets);
    } else if (starts_mnemonic(line)) {
      read_mnemonic(line, step, targets);
    } else {
      read_change(line, step, targets);
    }
  }

  // inc r0, or decjz r1 LABEL, which jumps if r1 is 0 and else takes 1. Also as in DECJZ(1,4).
  void read_mnemonic(Line& line, Box& step, Targets& targets) const {
    const Word name = line.take();
    const bool bracketed = line.accept("(");
    const std::string counter = counter_of(line.take());
    if (name.is("jz")) {
      step.kind = Box::Kind::test;
      step.formula = applied(Form::equal, value_of(counter), constant(0));
    } else {
      change(step, counter, name.is("inc"));
    }
    if (!name.is_among({"inc", "dec"})) {
      line.accept(",");
      (name.is("jz") ? targets.next : targets.otherwise) = take_target(line);
    }
    require(!bracketed || line.accept(")"), line, "')'");
  }

  // if R1 = 0 then goto 4 else goto 5
  void read_test(Line& line, Box& step, Targets& targets) const {
    const bool bracketed = line.accept("(");
    require(is_counter(line.peek()), line, kMinsky.variables);
    step.kind = Box::Kind::test;
    step.formula = applied(Form::equal, value_of(counter_of(line.take())), constant(0));
    const bool equal = line.accept("==") || line.accept("=");
    require(equal || line.accept("!=") || line.accept("<>") || line.accept(">"), line, "= or !=");
    require(accept_word(line, "0"), line, "0");
    require(!bracketed || line.accept(")"), line, "')'");
    line.accept(",");
    const bool then = accept_word(line, "then");
    require(accept_goto(line) || then, line, "goto");
    targets.next = take_target(line);
    if (accept_word(line, "else")) {
      accept_goto(line);
      targets.otherwise = take_target(line);
    }
    if (!equal) {
      std::swap(targets.next, targets.otherwise);
    }
  }

  // R1- -> L1, L2, or R1--, or R1 := R1 - 1.
  void read_change(Line& line, Box& step, Targets& targets) const {
    const bool sign_first = has_sign_first(line);
    require(sign_first || line.peek().is_register() ||
                (is_counter(line.peek()) && starts_with_any(line.peek(1).text, "+-^:<=")),
            line, "an instruction");
    Word counter = line.take();
    const bool assigns = accept_becomes(line);
    if (assigns) {
      require(is_counter(line.peek()) && counter_of(line.peek()) == counter_of(counter), line,
              counter.described());
      line.take();
    }
    line.accept("^");
    // "R0+ 2" jumps to 2, and "R0 + 2" and "R0+2" do not.
    const bool attached = line.rest().data()[-1] != ' ' && line.rest().substr(0, 2).ends_with(' ');
    const bool adds = line.accept("+");
    require(adds || (!line.rest().starts_with("->") && line.accept("-")), line, "+ or -");
    const bool doubled = !assigns && !starts_arrow(line) && line.accept(adds ? "+" : "-");
    if (sign_first) {
      line.accept("_");
      counter = line.take();
    }
    change(step, counter_of(counter), adds);
    const bool by_one = assigns || (!starts_arrow(line) && line.accept("="));
    require(!by_one || accept_word(line, "1"), line, "1");
    if (!by_one && (!doubled || starts_arrow(line))) {
      read_arrows(line, adds, attached, targets);
    }
  }

  void read_arrows(Line& line, bool adds, bool attached, Targets& targets) const {
    const bool arrow = accept_arrow(line);
    if (Line ahead = line; adds && !arrow && (line.at_end() || take_label(ahead))) {
      return;
    }
    require(arrow || attached || line.peek().is_name(), line, "an arrow");
    targets.next = take_target(line);
    if (!adds) {
      line.accept(",");
      line.accept("->>");
      require(!line.at_end(), line, "a second label, for when the counter is 0");
      targets.otherwise = take_target(line);
    }
  }

  std::size_t resolve(const std::optional<Word>& target, std::size_t from) {
    const std::size_t end = machine_.boxes.size();
    if (!target) {
      return from + 1;
    }
    const std::optional<std::string> digits = number_in(*target);
    auto found = labels_.find(beaver_ ? std::string(target->text) : input::lowered(target->text));
    if (found == labels_.end() && digits && !mixed_) {
      found = labels_.find('#' + *digits);
    }
    if (found != labels_.end() || is_halt(*target) || target->text == "*") {
      return found == labels_.end() ? end : found->second;
    }
    if (!digits || mixed_) {
      fail(*target, fmt::format("there is no label {}", target->described()),
           "A label stands before its instruction, as in L2: HALT.");
    }
    const Value number(*digits, 10);
    const Value index = number - first_number(*target);
    if (index >= 0 && index < end && first_number_) {
      fail(*target, fmt::format("no line is labelled {}", target->described()),
           "Label the line that it means, or write HALT in its place.");
    }
    if ((index < 0 || index > end) && machine_.warnings.empty()) {
      machine_.warnings.push_back(
          text_.warning(*target, fmt::format("there is no {}, so this halts", target->described()),
                        "If that is meant, write HALT in its place."));
    }
    return index >= 0 && index.fits_ulong_p() ? index.get_ui() : end;
  }

  // That of the first line.
  Value first_number(Word target) {
    if (first_number_) {
      const std::string digits = number_in(*first_number_).value_or("0");
      return Value(digits, 10) - labels_.at('#' + digits);
    }
    const auto names_l0 = [](const std::optional<Word>& word) {
      return word && word->is_name() && number_in(*word) == "0";
    };
    if (!first_ && std::any_of(targets_.begin(), targets_.end(), [&](const Targets& each) {
          return names_l0(each.next) || names_l0(each.otherwise);
        })) {
      first_ = 0;
    }
    if (!first_) {
      fail(target,
           "the lines have no numbers, and nothing says whether they count from 0 or from 1",
           "Number them, or pass --first-instruction 0 or --first-instruction 1.");
    }
    return *first_;
  }

  Text& text_;
  Phrases phrases_{text_, kMinsky, kMinskyForms};
  const Stated& stated_;
  std::optional<unsigned> first_;
  Flowchart machine_;
  std::vector<Targets> targets_;
  std::map<std::string, std::size_t> labels_;  // L3 is there as "l3", and as "#3" too.
  std::optional<Word> first_number_;           // The first label that has one.
  bool mixed_ = false;                         // Whether there are labels such as A1 and B1.
  std::optional<std::pair<Word, std::size_t>> first_r0_;  // The first step that changes R0.
  std::vector<std::string> waiting_;                      // The labels of the next step.
  bool beaver_ = false;
};

}  // namespace

const Language kMinsky{
    "minsky",
    "a Minsky machine",
    resembles_minsky,
    [](Text& text, const Stated& stated) { return MinskyReader(text, stated).read(); },
    minsky_variable,
    "a counter such as R1",
    "R",
    "R0"};

}  // namespace urm
