// Every declaration has a ':' or a '=' outside all brackets. A directive has one only near its
// start, as in `%block b : ...`, `%reduces M = N ...` and `%query 1 * D : ...`. So any other
// belongs to a declaration that has been run into.
#include "llfp/elaborate/skipping.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/format.h>

#include "llfp/elaborate/shapes.hpp"
#include "llfp/parser.hpp"

namespace llfp::elaborate {
namespace {

// The bracket that closes this one, or `end`.
Token closer_of(Token token) {
  return token == Token::open          ? Token::close
         : token == Token::open_square ? Token::close_square
         : token == Token::open_curly  ? Token::close_curly
                                       : Token::end;
}

bool is_query(std::string_view directive) {
  return directive == "query" || directive == "querytabled" || directive == "fquery";
}

bool at_mark(const Lexer& lexer) {
  return lexer.token() == Token::colon || lexer.token() == Token::equals;
}

// Passes the bounds of a query, and any name or order that has its own ':' or '='.
void skip_opening(std::string_view directive, Lexer& lexer) {
  for (int bounds = directive.starts_with("query") ? 2 : 0; bounds > 0; --bounds) {
    lexer.accept(Token::name);
  }
  if (lexer.token() == Token::stop || at_mark(lexer)) {
    return;
  }
  Lexer ahead = lexer;
  skip_item(ahead);
  const bool capital = lexer.token() != Token::name || is_capital(lexer.word());
  bool own = false;
  if (ahead.accept(Token::colon)) {
    own = directive == "block" ? ahead.word() == "some" || ahead.word() == "block"
                               : is_query(directive) && capital;
  } else if (ahead.accept(Token::equals)) {
    own = directive == "block" ? ahead.token() == Token::open : directive == "reduces" && capital;
  }
  if (own) {
    lexer = ahead;
  }
}

// A query may end in an ascription, as `eval lam [x] x : exp` does. Only its type tells that from a
// declaration.
bool reads_as_type(Lexer lexer, const Names& names) {
  Meter meter(names.signature().limits());
  PhraseParser parser(lexer, names, meter);
  try {
    Phrase* const type = parser.term();
    Shapes(names, meter, parser.free_variables()).query(*type);
  } catch (const input::Error&) {
    return false;
  }
  return lexer.token() == Token::stop;
}

}  // namespace

bool is_skipped(std::string_view directive) {
  constexpr std::array kOthers{"assert",    "block",  "compile",   "covers",     "deterministic",
                               "establish", "freeze", "keepTable", "mode",       "prove",
                               "reduces",   "subord", "tabled",    "terminates", "thaw",
                               "total",     "unique", "worlds"};
  return is_query(directive) ||
         std::find(kOthers.begin(), kOthers.end(), directive) != kOthers.end();
}

void skip_item(Lexer& lexer) {
  std::vector<Token> awaited{Token::stop};
  do {
    const Token token = lexer.token();
    if (closer_of(token) != Token::end) {
      awaited.push_back(closer_of(token));
    } else if (token == awaited.back() && token != Token::stop) {
      awaited.pop_back();
    } else if (token != Token::name && token != Token::colon && token < Token::type) {
      lexer.unexpected(awaited.back() == Token::stop           ? "'.'"
                       : awaited.back() == Token::close        ? "')'"
                       : awaited.back() == Token::close_square ? "']'"
                                                               : "'}'");
    }
    lexer.advance();
  } while (awaited.size() > 1);
}

void skip_directive(std::string_view directive, Lexer& lexer, const Names& names) {
  skip_opening(directive, lexer);
  const Lexer start = lexer;
  bool typed = false;
  for (std::uint32_t last = lexer.offset(); lexer.token() != Token::stop; skip_item(lexer)) {
    if (at_mark(lexer) && !typed) {
      typed = is_query(directive) && reads_as_type(start, names);
      if (!typed) {
        throw SyntaxError(
            fmt::format("a declaration starts here, but the %{} before it lacks its full stop",
                        directive),
            last, "End every directive with '.'");
      }
    }
    last = lexer.offset();
  }
}

}  // namespace llfp::elaborate
