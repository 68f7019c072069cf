// A valuation gives each variable a small number. What is false under one needs no attempt at a
// proof, and what is true under all of them is worth one: x = 3, y = 5 disposes of x >= y at once.
//
// This works on words, and a search does it millions of times. It shares nothing with
// urm::evaluate, which works on numbers of any size and which a verifier trusts.
#pragma once

#include "algebra/term.hpp"

namespace algebra {

using Word = long;
using Valuation = std::vector<Word>;

// Of a variable whose value does not fit a word.
constexpr Word kUnknown = -1;

// Nothing if a value on the way does not fit a word, or takes long to work out. A test is 1 or 0.
std::optional<Word> value_in(const Valuation& valuation, Term term);
std::optional<Word> value_in(const Valuation& valuation, const Polynomial& polynomial);

inline bool holds_in(const Valuation& valuation, Term test) {
  return value_in(valuation, test) == 1;
}
inline bool fails_in(const Valuation& valuation, Term test) {
  return value_in(valuation, test) == 0;
}

// What a function of two numbers or fewer gives, or kUnknown.
Word operate(Form form, Word a, Word b);

// The same numbers in every run.
class Dice {
 public:
  // From 0 to `most`.
  Word roll(Word most) {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<Word>((state_ >> 33U) % (static_cast<std::uint64_t>(most) + 1));
  }
  // Often so small that two are equal, and sometimes large enough to show a trend.
  Word small() { return roll(std::array{3, 7, 14, 30}.at(static_cast<std::size_t>(roll(3)))); }

 private:
  std::uint64_t state_ = 1;
};

}  // namespace algebra
