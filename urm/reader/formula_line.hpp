// A formula or a test that takes up the rest of a program's line.
#pragma once

#include "urm/formula/formula.hpp"
#include "urm/reader.hpp"
#include "urm/reader/line.hpp"

namespace urm {

// Elsewhere `x % 2` and `x // 2` divide. Here they would quietly be `x` and a comment.
void refuse_division_as_comment(const Line& line, const Text& text);

// Whether it says more than a number or `diverges` can, as `6 * 7`, `5!` and `x` do.
bool needs_formula(const Line& line);

Formula formula_on(const Line& line, const Text& text, const Inputs& inputs,
                   std::vector<std::string>& warnings);
Formula invariant_on(const Line& line, const Text& text, std::vector<std::string>& warnings);

}  // namespace urm
