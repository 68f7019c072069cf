// The blocks of an exercise that its students may call, as one text.
#pragma once

#include "urm/reader/expansion.hpp"
#include "urm/reader/library.hpp"

namespace urm {

// Each that the first file can call, and all that those call, but not `model`. They are printed
// anew, so nothing else of their files comes with them.
std::string lent_blocks(Library& library, const CodeBlock& model, const Callees& callees);

}  // namespace urm
