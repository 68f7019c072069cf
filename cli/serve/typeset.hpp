// A formula as a book would set it, as a tree that the page turns into elements.
//
// A piece is a string, or a list of a style and the pieces within it. So (x + 1) / 2 is
// ["floor", ["fraction", ["row", ["letter", "x"], " + ", "1"], "2"]].
#pragma once

#include <string>

#include "cli/base/json.hpp"
#include "urm/formula/formula.hpp"

namespace cli {

Json typeset(const urm::Formula& formula);

// A formula or a test that has been printed. What is neither stays as it is.
Json typeset_text(const std::string& text);

}  // namespace cli
