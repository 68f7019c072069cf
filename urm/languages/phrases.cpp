#include "urm/languages/phrases.hpp"

#include "input/unicode.hpp"

namespace urm {
namespace {

constexpr std::size_t kLongestShown = 80;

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

}  // namespace urm
