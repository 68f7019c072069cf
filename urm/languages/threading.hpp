// Jump threading: turns a Fractran program's one loop into the nested loops that its author meant.
//
// Some primes are flags. They start at a known small exponent, and keep a small one whatever the
// others do. A state is the flags' exponents, with the first fraction that may fit. In
//
//   1309/39, 13/17, 1/13, 3/11, 13/2, 1/3     from 2^x * 3^y
//
// the flags are 13 and 17. With 13 set, 1309/39 and 13/17 take turns, and are one inner loop. With
// neither, 3/11 gives nothing that lets an earlier fraction fit, and so is another.
#pragma once

#include "urm/source_map.hpp"

namespace urm {

// Boxes that make the same multiplications from these inputs, and halt with the same exponents.
// On the way they keep no flag in its variable.
std::vector<Box> threaded(const Translation& source, const Inputs& inputs);

}  // namespace urm
