// Between the user's formulas and the search's terms.
#pragma once

#include "algebra/normal.hpp"

namespace algebra {

// `leaf` gives the term for an input's letter, or for a register.
Term from_formula(Terms& terms, const urm::Formula& formula,
                  const std::function<Term(const urm::Formula&)>& leaf);

// `names` has the name of each variable. Indices get letters that it does not have.
urm::Formula to_formula(Term term, const std::vector<std::string>& names);

// A term of the same value, as a person would write it.
Term tidy(Term term);
Term tidy(Terms& terms, const Polynomial& value);

// `value` with a - b * (a / b) written as a mod b, where that is shorter.
Polynomial with_remainders(Polynomial value);

}  // namespace algebra
