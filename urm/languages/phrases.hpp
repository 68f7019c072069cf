// The words and formulas that the readers of several languages have in common.
#pragma once

#include "urm/languages/language.hpp"

namespace urm {

// Takes the next word if it is `lower`, in any letter case.
bool accept_word(Line& line, std::string_view lower);
// Takes "goto" or "go to".
bool accept_goto(Line& line);
// Takes ":=", "<-" or "=".
bool accept_becomes(Line& line);

// The digits of `stem`3 or `stem`_3, without zeros before them. `stem` is in lower case.
std::optional<std::string> index_after(std::string_view stem, std::string_view word);

// The text from `first` up to `rest`, as a box shows it.
std::string shown(Word first, const Line& rest);

Formula constant(Value number);
Formula value_of(std::string variable);
Formula applied(Form form, Formula left, Formula right);

// Reads what a language's statements are made of. Each error has `forms` as its advice.
class Phrases {
 public:
  Phrases(const Text& text, const Language& language, std::string_view forms)
      : text_(text), language_(language), forms_(forms) {}

  [[noreturn]] void fail(Word word, std::string cause) const;
  // Fails at the next word unless `met`, with "expected WHAT, but found ...".
  void require(bool met, const Line& line, std::string_view what) const;

  std::string variable(Line& line) const;
  // As in x1 + 2 * (x2 - 1).
  Formula number(Line& line) { return whole(line, false); }
  // As in x1 != 0 and not x2 < x3.
  Formula test(Line& line) { return whole(line, true); }

  // Adds an empty box, if the limits have room for it.
  Box& add_box(Flowchart& chart, Word first) const;

 private:
  Formula whole(Line& line, bool test);
  Formula phrase(Line& line, int loosest);
  Formula operand(Line& line);
  void require_sort(const Formula& part, bool test, Word first) const;

  const Text& text_;
  const Language& language_;
  std::string_view forms_;
  std::size_t parts_ = 0;
};

}  // namespace urm
