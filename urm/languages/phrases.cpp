#include "urm/languages/phrases.hpp"

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/reader/expansion.hpp"
#include "urm/reader/formula_line.hpp"

namespace urm {
namespace {

constexpr std::size_t kLongestShown = 80;
constexpr std::size_t kMostOperands = 100;
constexpr std::uint64_t kConstantBits = 1024;

struct Operator {
  std::string_view written;
  Form form;
  int level;  // A higher one binds more tightly.
};

constexpr int kComparing = 2;

// One that begins another comes after it.
constexpr std::array<Operator, 21> kOperators{{
    {"or", Form::disjunction, 0},
    {"and", Form::conjunction, 1},
    {"&&", Form::conjunction, 1},
    {"=/=", Form::unequal, kComparing},
    {"!=", Form::unequal, kComparing},
    {"/=", Form::unequal, kComparing},
    {"<>", Form::unequal, kComparing},
    {"==", Form::equal, kComparing},
    {"=", Form::equal, kComparing},
    {"<=", Form::at_most, kComparing},
    {"<", Form::less, kComparing},
    {">=", Form::at_least, kComparing},
    {">", Form::greater, kComparing},
    {"+", Form::plus, 3},
    {"-.", Form::minus, 3},
    {"-", Form::minus, 3},
    {"*", Form::times, 4},
    {"×", Form::times, 4},
    {"/", Form::quotient, 4},
    {"div", Form::quotient, 4},
    {"mod", Form::remainder, 4},
}};

const Operator* operator_at(const Line& line) {
  const auto* const found = std::ranges::find_if(kOperators, [&](const Operator& each) {
    return is_alphabetic(each.written[0]) ? line.peek().is(each.written)
                                          : line.rest().starts_with(each.written);
  });
  // The marks of a comment are none.
  const bool marks = line.rest().starts_with("/*") || line.rest().starts_with("*)");
  return found == kOperators.end() || marks ? nullptr : found;
}

}  // namespace

bool accept_word(Line& line, std::string_view lower) {
  const bool there = line.peek().is(lower);
  if (there) {
    line.take();
  }
  return there;
}

bool accept_goto(Line& line) {
  if (line.peek().is("go") && line.peek(1).is("to")) {
    line.take();
    return accept_word(line, "to");
  }
  return accept_word(line, "goto");
}

bool accept_becomes(Line& line) {
  return line.accept(":=") || line.accept("<--") || line.accept("<-") || line.accept("=");
}

std::optional<std::string> index_after(std::string_view stem, std::string_view word) {
  if (!Word{word.substr(0, stem.size())}.is(stem)) {
    return std::nullopt;
  }
  word.remove_prefix(stem.size());
  word.remove_prefix(word.starts_with('_') ? 1 : 0);
  return input::all_digits(word) ? std::optional<std::string>(word.substr(
                                       std::min(word.find_first_not_of('0'), word.size() - 1)))
                                 : std::nullopt;
}

std::string shown(Word first, const Line& rest) {
  const std::string_view whole(first.text.data(), rest.rest().data());
  return std::string(input::trimmed(whole.substr(0, kLongestShown)));
}

Formula constant(Value number) {
  return {.number = std::move(number)};
}

Formula value_of(std::string variable) {
  return {.form = Form::letter, .name = std::move(variable)};
}

Formula applied(Form form, Formula left, Formula right) {
  Formula whole{form};
  whole.parts.push_back(std::move(left));
  whole.parts.push_back(std::move(right));
  return whole;
}

void Phrases::fail(Word word, std::string cause) const {
  text_.fail(word, std::move(cause), std::string(forms_));
}

void Phrases::require(bool met, const Line& line, std::string_view what) const {
  if (!met) {
    fail(line.peek(), fmt::format("expected {}, but found {}", what, line.peek().described()));
  }
}

std::string Phrases::variable(Line& line) const {
  std::optional<std::string> name = language_.variable(line.peek().text);
  require(name.has_value(), line, language_.variables);
  line.take();
  return std::move(name).value();
}

Box& Phrases::add_box(Flowchart& chart, Word first) const {
  text_.at(first, [&] { require_room(chart.boxes.size(), 0, text_.limits()); });
  return chart.boxes.emplace_back(Box{.next = chart.boxes.size() + 1, .line = text_.line_number()});
}

Formula Phrases::whole(Line& line, bool test) {
  parts_ = 0;
  const Word first = line.peek();
  Formula read = phrase(line, test ? 0 : kComparing + 1);
  require_sort(read, test, first);
  if (line.at_end()) {
    refuse_division_as_comment(line, text_);
  }
  return read;
}

void Phrases::require_sort(const Formula& part, bool test, Word first) const {
  if (is_test(part.form) != test) {
    text_.fail(first,
               test ? "this is a number, where a test is needed"
                    : "this is a test, where a number is needed",
               test ? "Compare it with 0, using = or !=." : std::string(forms_));
  }
}

// Precedence climbing.
Formula Phrases::phrase(Line& line, int loosest) {
  const Word first = line.peek();
  Formula left = operand(line);
  for (const Operator* next = nullptr;
       (next = operator_at(line)) != nullptr && next->level >= loosest;) {
    line.take(next->written.size());
    const Word second = line.peek();
    Formula right = phrase(line, next->level + 1);
    require_sort(left, next->level < kComparing, first);
    require_sort(right, next->level < kComparing, second);
    left = applied(next->form, std::move(left), std::move(right));
  }
  return left;
}

Formula Phrases::operand(Line& line) {
  const Word first = line.peek();
  if (++parts_ > kMostOperands) {
    text_.fail(first, fmt::format("this is too long: the limit is {} operands", kMostOperands),
               "Work out a part of it on a line of its own.");
  }
  if (line.accept("(")) {
    Formula inner = phrase(line, 0);
    require(line.accept(")"), line, "')'");
    return inner;
  }
  if (accept_word(line, "not")) {
    Formula negated{Form::negation, {phrase(line, kComparing)}};
    require_sort(negated.parts[0], true, first);
    return negated;
  }
  if (!starts_with_any(first.text, "0123456789")) {
    return value_of(variable(line));
  }
  line.take();
  return constant(
      text_.at(first, [&] { return read_value(first.text, {.numeral_bits = kConstantBits}); }));
}

}  // namespace urm
