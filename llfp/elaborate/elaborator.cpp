#include "llfp/elaborate/elaborator.hpp"

#include <algorithm>
#include <initializer_list>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "llfp/elaborate/skipping.hpp"
#include "llfp/external_oracle.hpp"
#include "llfp/kernel/patterns.hpp"
#include "llfp/type_error.hpp"

namespace llfp::elaborate {
namespace {

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_fixity(std::string_view directive) {
  return among(directive, {"infix", "prefix", "postfix"});
}

// Those that would declare something from a module or a constraint domain.
bool is_refused(std::string_view directive) {
  return among(directive, {"include", "open", "sig", "struct", "use", "where"});
}

// `: A`, `: A = M` or `= M`. Unless `body_wanted` is null, it says why a body must come.
Written type_and_body(Lexer& lexer, PhraseParser& parser, const char* body_wanted) {
  Written written;
  if (lexer.token() != Token::equals) {
    lexer.expect(Token::colon, "':' and a type, or '=' and a term");
    written.type = parser.term();
  }
  if (lexer.token() == Token::equals || body_wanted != nullptr) {
    lexer.expect(Token::equals, body_wanted == nullptr ? "'='" : body_wanted);
    written.body = parser.term();
    if (written.type != nullptr && written.type->form == Phrase::Form::hole) {
      written.type = nullptr;
    }
  }
  written.free_variables = parser.free_variables();
  return written;
}

// `X`, or the first of `(X Y Z)`.
std::string_view preferred_name(Lexer& lexer) {
  const bool several = lexer.accept(Token::open);
  const std::string_view first = lexer.expect(Token::name, "a name for variables");
  while (several && !lexer.accept(Token::close)) {
    lexer.expect(Token::name, "a name or ')'");
  }
  return first;
}

}  // namespace

void Elaborator::turn_implicit() {
  implicit_ = true;
  signature_.notation = &names_;
}

void Elaborator::read(input::Source& source, bool implicit) {
  if (implicit) {
    turn_implicit();
  }
  ended_ = false;
  const std::uint64_t plain = llfp::read(source, signature_, *this, oracles_).declarations;
  declarations_ += plain;
}

bool Elaborator::reads(std::string_view statement) {
  ended_ = ended_ || (implicit_ && statement.ends_with("%.") &&
                      Lexer(statement.substr(0, statement.size() - 2)).token() == Token::end);
  if (ended_) {
    return true;
  }
  Lexer lexer(statement);
  const std::string_view text = statement.substr(lexer.offset());
  if (lexer.token() == Token::end || (implicit_ ? read_implicit(lexer) : read_explicit(lexer))) {
    return true;
  }
  if (printed_ != nullptr) {
    *printed_ += fmt::format("{}\n", text);
  }
  return false;
}

bool Elaborator::read_explicit(Lexer& lexer) {
  if (lexer.token() != Token::directive) {
    return false;
  }
  const std::string_view word = lexer.word();
  if (is_fixity(word) || is_skipped(word) || is_refused(word) ||
      among(word, {"abbrev", "clause", "define", "name", "solve", "theorem", "trustme"})) {
    throw SyntaxError(
        fmt::format("'%{}' is not a directive of an explicit file", word), lexer.offset(),
        "To have the file read as Twelf reads it, begin it with %implicit. or name it *.elf.");
  }
  if (word == "predicate") {
    Lexer ahead = lexer;
    ahead.advance();
    return ahead.accept(Token::name) && ahead.word() == "by" && read_implicit(lexer);
  }
  return word == "implicit" && read_implicit(lexer);
}

bool Elaborator::read_implicit(Lexer& lexer) {
  // This tells Twelf to believe the directive that follows, which is not checked here anyway.
  while (lexer.token() == Token::directive && lexer.word() == "trustme") {
    lexer.advance();
  }
  if (lexer.token() != Token::directive) {
    declaration(lexer, Kind::plain);
    return true;
  }
  const std::uint32_t place = lexer.offset();
  const std::string_view word = lexer.expect(Token::directive, "a directive");
  if (word == "implicit") {
    lexer.expect(Token::stop, "'.'");
    turn_implicit();
  } else if (among(word, {"abbrev", "clause", "lemma"})) {
    declaration(lexer, word == "abbrev"  ? Kind::abbreviation
                       : word == "lemma" ? Kind::lemma
                                         : Kind::clause);
  } else if (word == "theorem") {
    theorem(lexer);
  } else if (word == "define" || word == "solve") {
    solve(lexer, word);
  } else if (word == "predicate") {
    predicate(lexer);
  } else if (is_fixity(word)) {
    fixity(lexer, word);
  } else if (word == "name") {
    name_preference(lexer);
  } else if (is_skipped(word)) {
    skip(lexer, word);
  } else if (is_refused(word)) {
    throw SyntaxError(
        fmt::format("'%{}' is not supported", word), place,
        "It would declare something, so it cannot be skipped. Write out what it declares.");
  } else {
    if (word == "numerals") {
      admit_numerals(lexer);
    }
    return false;
  }
  return true;
}

std::string Elaborator::text_of(Term term) const {
  const input::Limits& limits = signature_.limits();
  Meter meter(limits);
  std::string text;
  if (!print(text, term,
             {.successor = signature_.successor(), .most_bytes = limits.declaration_bytes},
             meter)) {
    limits.refuse(&input::Limits::declaration_bytes);
  }
  if (printed_->size() + text.size() > limits.signature_bytes) {
    limits.refuse(&input::Limits::signature_bytes);
  }
  return text;
}

// `c : A.`, `c : A = M.` or `c = M.`, where a definition's name may be `_`.
void Elaborator::declaration(Lexer& lexer, Kind kind) {
  ++declarations_;
  Meter meter(signature_.limits());
  PhraseParser parser(lexer, names_, meter);
  const std::string_view name = parser.new_name();
  const Written written = type_and_body(lexer, parser,
                                        kind == Kind::lemma ? "'=' and the lemma's proof"
                                        : name == "_"       ? "'=', since this has no name"
                                                            : nullptr);
  lexer.expect(Token::stop, written.body == nullptr ? "'.' or '='" : "'.'");
  Terms storage(signature_.limits());
  Terms proof(signature_.limits());
  const Explicit made =
      reconstruct(written, names_, rules_, meter, storage, kind == Kind::lemma ? proof : storage);
  add(name, kind, made, std::move(storage));
}

// It declares a family. That the family is total is a claim like %total's, so it counts as skipped.
void Elaborator::theorem(Lexer& lexer) {
  ++declarations_;
  ++skipped_;
  Meter meter(signature_.limits());
  PhraseParser parser(lexer, names_, meter);
  const std::string_view name = parser.new_name();
  lexer.expect(Token::colon, "':' and what the theorem says");
  if (lexer.word() == "forallG" && lexer.accept(Token::name)) {
    if (lexer.token() != Token::open) {
      lexer.unexpected("'(' and the theorem's contexts");
    }
    skip_item(lexer);
  }
  std::size_t implicit = 0;
  Phrase* const kind = parser.theorem(implicit);
  lexer.expect(Token::stop, "'.'");
  Terms storage(signature_.limits());
  Explicit made =
      reconstruct({.type = kind, .free_variables = parser.free_variables(), .theorem = true},
                  names_, rules_, meter, storage, storage);
  made.implicit = implicit;
  add(name, Kind::plain, made, std::move(storage));
}

// `%define c = M %define d : B = N %solve e : A.`, with any number of %define. What a search finds
// may drop an argument, so each is an abbreviation.
void Elaborator::solve(Lexer& lexer, std::string_view directive) {
  Meter meter(signature_.limits());
  PhraseParser parser(lexer, names_, meter);
  std::vector<std::string_view> names;
  std::vector<Written> written;
  std::vector<Terms> storage;
  for (; directive == "define"; directive = lexer.expect(Token::directive, "a directive")) {
    names.push_back(parser.new_name());
    written.push_back(type_and_body(lexer, parser, "'=' and a term"));
    if (lexer.token() != Token::directive || !among(lexer.word(), {"define", "solve"})) {
      lexer.unexpected("%solve or another %define, with no full stop before it");
    }
  }
  names.push_back(parser.new_name());
  lexer.expect(Token::colon, "':' and the type to prove");
  written.push_back({.type = parser.term(), .free_variables = parser.free_variables()});
  lexer.expect(Token::stop, "'.'");
  while (storage.size() < written.size()) {
    storage.emplace_back(signature_.limits());
  }
  const std::vector<Explicit> made = reconstruct_by_search(written, names_, rules_, meter, storage);
  for (std::size_t index = 0; index < made.size(); ++index) {
    ++declarations_;
    add(names[index], Kind::abbreviation, made[index], std::move(storage[index]));
  }
}

void Elaborator::add(std::string_view name, Kind kind, const Explicit& made, Terms storage) {
  const auto [type, body, implicit] = made;
  const std::string own = names_.unused(name);
  const Declaration& declared = body == nullptr ? signature_.declare(own, std::move(storage), type)
                                : kind == Kind::lemma
                                    ? signature_.state(own, std::move(storage), type)
                                    : signature_.define(own, std::move(storage), type, body);
  if (kind == Kind::lemma) {
    Terms scratch(signature_.limits());
    signature_.prove(declared, body, scratch);
  }
  Names::Entry& entry = names_.add(name, declared);
  entry.implicit = implicit;
  entry.abbreviation = kind == Kind::abbreviation;
  entry.clause = kind == Kind::clause;
  if (printed_ != nullptr) {
    *printed_ += fmt::format("{}{} : {}{}.\n", kind == Kind::lemma ? "%lemma " : "", own,
                             text_of(type), body == nullptr ? "" : " = " + text_of(body));
  }
}

// %deterministic claims nothing, but it bears on what %solve finds.
void Elaborator::skip(Lexer& lexer, std::string_view directive) {
  ++skipped_;
  Lexer families = lexer;
  skip_directive(directive, lexer, names_);
  Meter meter(signature_.limits());
  while (directive == "deterministic" && families.token() != Token::stop) {
    names_.entry(PhraseParser(families, names_, meter).declared_name()).deterministic = true;
  }
}

// A predicate keeps its name, by which the command line knows it, so that name must be new.
void Elaborator::predicate(Lexer& lexer) {
  ++declarations_;
  Meter meter(signature_.limits());
  PhraseParser parser(lexer, names_, meter);
  if (lexer.token() != Token::name) {
    lexer.unexpected("a name");
  }
  const std::string name(parser.new_name());
  std::string definition;
  std::unique_ptr<const Oracle> oracle;
  if (lexer.accept(Token::equals)) {
    Terms storage(signature_.limits());
    std::vector<Term> patterns;
    for (const Phrase* const pattern : parser.patterns()) {
      patterns.push_back(reconstruct_pattern(*pattern, names_, meter, storage));
      if (printed_ != nullptr) {
        definition += (definition.empty() ? " = " : " | ") + text_of(patterns.back());
      }
    }
    oracle = std::make_unique<Patterns>(std::move(storage), std::move(patterns), meter);
  } else if (lexer.word() == "by") {
    lexer.advance();
    const std::uint32_t place = lexer.offset();
    oracle = searching_oracle(parser.declared_name(), place, rules_, meter);
    definition = " by " + oracle->family()->name;
  } else if (lexer.token() == Token::stop) {
    oracle = external_oracle(name, oracles_, signature_);
  }
  lexer.expect(Token::stop,
               oracle == nullptr ? "'.', '=' and patterns, or 'by' and a family" : "'.'");
  signature_.add_predicate(name, std::move(oracle));
  if (printed_ != nullptr) {
    *printed_ += fmt::format("%predicate {}{}.\n", name, definition);
  }
}

void Elaborator::fixity(Lexer& lexer, std::string_view directive) {
  using Form = Fixity::Form;
  Form form = directive == "prefix" ? Form::prefix : Form::postfix;
  if (directive == "infix") {
    if (!among(lexer.word(), {"left", "right", "none"})) {
      lexer.unexpected("left, right or none");
    }
    form = lexer.word() == "left" ? Form::left : lexer.word() == "right" ? Form::right : Form::none;
    lexer.advance();
  }
  if (!input::all_digits(lexer.word()) || lexer.word().size() > 4) {
    lexer.unexpected("a precedence from 0 to 9999");
  }
  const int precedence = std::stoi(std::string(lexer.expect(Token::name, "a precedence")));
  Meter meter(signature_.limits());
  const Declaration& constant = PhraseParser(lexer, names_, meter).declared_name();
  lexer.expect(Token::stop, "'.'");
  names_.entry(constant).fixity = {form, precedence};
}

// `%name family X.`, `%name family X x.` or `%name family (X Y) (x y).`
void Elaborator::name_preference(Lexer& lexer) {
  Meter meter(signature_.limits());
  Names::Entry& entry = names_.entry(PhraseParser(lexer, names_, meter).declared_name());
  entry.parameter = preferred_name(lexer);
  entry.variable = lexer.token() == Token::name || lexer.token() == Token::open
                       ? std::string(preferred_name(lexer))
                       : input::lowered(entry.parameter);
  if (Lexer(entry.variable).token() != Token::name) {
    entry.variable.clear();
  }
  lexer.expect(Token::stop, "'.'");
}

// The reader goes on to turn them on, and it knows constants by the kernel's names.
void Elaborator::admit_numerals(Lexer& lexer) {
  for (; lexer.token() == Token::name; lexer.advance()) {
    if (names_.find(lexer.word()) != signature_.find(lexer.word())) {
      throw TypeError("%numerals",
                      fmt::format("{} has been declared twice", input::quoted(lexer.word())), "",
                      lexer.offset());
    }
  }
}

}  // namespace llfp::elaborate
