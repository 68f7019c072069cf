// Runs of the program on small inputs, and what a walk of it foretells of any input.
#pragma once

#include "loops/finding/pieces.hpp"
#include "loops/walk/walker.hpp"

namespace loops {

// A number for each letter, in the order of their variables.
using Input = std::vector<urm::Value>;

// By the sum of their numbers, and then by the first that differs.
bool smaller(const Input& a, const Input& b);

// The smallest inputs, about `count` of them.
std::vector<Valuation> smallest_inputs(std::size_t letters, std::size_t count, Word most);

// The result, or kUnknown if the run takes more than `blocks` blocks. `cells` is the first store.
Word try_run(const Chart& chart, const std::vector<Term>& cells, const Valuation& input,
             Word blocks, Budget& budget);

// One case of what the program computes: where the guards hold, it gives the value or `diverges`.
struct Case {
  std::vector<Term> guards;
  Term value;
};

// The leaves that speak of the inputs alone.
std::vector<Case> cases_of(const Leaves& leaves, const Chart& chart, std::size_t letters);

// The result or kEndless, by the cases that fit. kUnknown if none does, if they differ, or if it is
// too large.
Word foretell(const std::vector<Case>& cases, const Valuation& input);

}  // namespace loops
