// Twelf's directives that make a claim about the signature, or run it. They are not checked, but
// one that lacks its full stop must not take the next declaration with it.
#pragma once

#include <string_view>

#include "llfp/elaborate/names.hpp"
#include "llfp/lexer.hpp"

namespace llfp::elaborate {

bool is_skipped(std::string_view directive);

// Passes what follows the name of such a directive, up to its full stop. Throws SyntaxError.
void skip_directive(std::string_view directive, Lexer& lexer, const Names& names);

// Passes one word, or a bracket with all that it holds. Throws SyntaxError.
void skip_item(Lexer& lexer);

}  // namespace llfp::elaborate
