// Finds the linear relations that polynomials obey in some valuations, by elimination modulo a
// prime.
//
// Each polynomial becomes the vector of its values. If R3 has (0, 6, 10) where x * k has (0, 3, 5),
// Gaussian elimination leaves nothing of the first, and the relation is R3 - 2 * x * k.
#pragma once

#include "algebra/normal.hpp"
#include "algebra/valuation.hpp"
#include "loops/names.hpp"

namespace loops {

// For each of `targets`, a polynomial that is 0 in all the valuations where it can be worked out: a
// small positive multiple of the target, less a combination of the earliest `columns` that will do.
// It is 0 itself if there is none. With `chained`, each target is a column for those after it.
std::vector<Polynomial> relations(Terms& terms, const std::vector<Valuation>& valuations,
                                  const std::vector<Polynomial>& columns,
                                  const std::vector<Polynomial>& targets, bool chained = false);

}  // namespace loops
