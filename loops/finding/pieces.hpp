// Puts values together with `if`s, so that the whole fits some examples.
//
// It grows a decision tree, greedily. If 1 fits the examples with an even x, and 0 fits the rest,
// then the test x mod 2 = 0 sets them apart, and gives `if x mod 2 = 0 then 1 else 0`.
#pragma once

#include "algebra/normal.hpp"
#include "algebra/valuation.hpp"
#include "loops/names.hpp"

namespace loops {

constexpr std::size_t kMostExamples = 512;
// The result of an example that never halts.
constexpr Word kEndless = -2;

struct Example {
  Valuation valuation;
  Word result;
};

// How hard a formula is to read.
std::size_t weight(Term term);

// A short term that fits them all, or null. `values` may have `diverges` among them.
Term piece_together(const std::vector<Example>& examples, const std::vector<Term>& values,
                    const std::vector<Term>& tests);

}  // namespace loops
