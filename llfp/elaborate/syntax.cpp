#include "llfp/elaborate/syntax.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "llfp/parser.hpp"
#include "llfp/type_error.hpp"

namespace llfp::elaborate {
namespace {

using Form = Phrase::Form;
using Side = Fixity::Form;

// A declared operator has a precedence from 0 to 9999.
constexpr Fixity kOutermost{Side::none, -3};
constexpr Fixity kAscription{Side::left, -2};
constexpr Fixity kArrow{Side::right, -1};
constexpr Fixity kBackArrow{Side::left, -1};
constexpr Fixity kJuxtaposition{Side::left, 10'000};

}  // namespace

Phrase* PhraseParser::make(Form form, std::uint32_t place, std::vector<Phrase*> parts) {
  if (phrases_.size() * sizeof(Phrase) > meter_.limits().term_bytes) {
    meter_.limits().refuse(&input::Limits::term_bytes);
  }
  return &phrases_.emplace_back(Phrase{.form = form, .place = place, .parts = std::move(parts)});
}

std::optional<std::size_t> PhraseParser::index_of(std::string_view word) {
  const auto found = std::find(bound_.rbegin(), bound_.rend(), word);
  const auto index = static_cast<std::size_t>(found - bound_.rbegin());
  meter_.charge(index);
  return found == bound_.rend() ? std::nullopt : std::optional(index);
}

// The words of locks are names in a file that declares or binds them.
bool PhraseParser::at_name() {
  return lexer_.token() == Token::name ||
         (lexer_.token() >= Token::lock &&
          (index_of(lexer_.word()) || names_.find(lexer_.word()) != nullptr));
}

bool PhraseParser::at_argument() {
  const Token token = lexer_.token();
  if (token == Token::name) {
    return !in_pattern_ || lexer_.word() != "|";
  }
  return token == Token::open || token == Token::open_square || token == Token::open_curly ||
         token == Token::type || token >= Token::lock;
}

// As in Twelf, a variable that is named like an operator is written like one.
Fixity PhraseParser::fixity_here() {
  const Declaration* const constant = at_name() ? names_.find(lexer_.word()) : nullptr;
  return constant == nullptr ? Fixity{} : names_.entry(*constant).fixity;
}

std::string_view PhraseParser::new_name() {
  const Declaration* const successor = names_.signature().successor();
  if (lexer_.token() == Token::name && successor != nullptr &&
      reads_as_numeral(lexer_.word(), *successor)) {
    throw SyntaxError(fmt::format("{} is a numeral, so it cannot be declared or bound",
                                  input::quoted(lexer_.word())),
                      lexer_.offset());
  }
  return lexer_.expect(lexer_.token() >= Token::lock ? lexer_.token() : Token::name, "a name");
}

const Declaration& PhraseParser::declared_name() {
  const std::uint32_t place = lexer_.offset();
  const std::string_view word = lexer_.expect(at_name() ? lexer_.token() : Token::name, "a name");
  const Declaration* const found = names_.find(word);
  if (found == nullptr) {
    names_.undeclared(word, place, advice_on_undeclared(word));
  }
  return *found;
}

Phrase* PhraseParser::name() {
  Phrase* const phrase = make(Form::constant, lexer_.offset());
  const std::string_view word = lexer_.word();
  const Declaration* const successor = names_.signature().successor();
  if (successor != nullptr && reads_as_numeral(word, *successor)) {
    phrase->form = Form::numeral;
    phrase->name = word.substr(word.rfind('^') + 1);
    if (phrase->name.size() * 3 > meter_.limits().numeral_bits) {
      meter_.limits().refuse(&input::Limits::numeral_bits);
    }
    lexer_.advance();
    if (!input::all_digits(word)) {
      phrase->parts = {operand_of({kJuxtaposition})};
    }
    return phrase;
  }
  if (word == "_") {
    phrase->form = Form::hole;
  } else if (const auto index = index_of(word)) {
    phrase->form = Form::bound;
    phrase->number = *index;
  } else if (is_capital(word) && names_.find(word) == nullptr) {
    phrase->form = Form::free;
    phrase->name = word;
    phrase->number = free_.try_emplace(word, free_.size()).first->second;
  } else {
    phrase->constant = &declared_name();
    return phrase;
  }
  lexer_.advance();
  return phrase;
}

Phrase* PhraseParser::atom() {
  const std::uint32_t place = lexer_.offset();
  if (at_name()) {
    return name();
  }
  if (lexer_.accept(Token::type)) {
    return make(Form::type, place);
  }
  if (lexer_.token() == Token::back_arrow) {
    throw SyntaxError("expected a term, but found '<-'", place);
  }
  lexer_.expect(Token::open, "a term");
  Phrase* const inside = term();
  lexer_.expect(Token::close, "')'");
  return inside;
}

// An atom, or a prefix operator, binder, lock or unlock with all that it reaches over.
Phrase* PhraseParser::argument() {
  const std::uint32_t place = lexer_.offset();
  const std::string_view word = lexer_.word();
  if (at_name()) {
    const Fixity fixity = fixity_here();
    if (fixity.form > Side::prefix) {
      throw SyntaxError(fmt::format("the operator {} has nothing on its left", input::quoted(word)),
                        place);
    }
    Phrase* const head = name();
    return fixity.form == Side::nonfix
               ? head
               : make(Form::apply, place, {head, operand_of({fixity, Token::name, word})});
  }
  switch (lexer_.token()) {
    case Token::open_curly:
      return binder(Form::pi);
    case Token::open_square:
      return binder(Form::lambda);
    case Token::lock:
      return lock(Tag::lock);
    case Token::lock_plus:
      return lock(Tag::choice);
    case Token::unlock:
      return lock(Tag::unlock);
    case Token::unlock_left:
      return lock(Tag::unlock_left);
    case Token::unlock_right:
      return lock(Tag::unlock_right);
    case Token::unlock_star: {
      lexer_.advance();
      Phrase* const unlock = make(Form::lock, place, {term()});
      unlock->tag = Tag::unlock_all;
      return unlock;
    }
    default:
      return atom();
  }
}

std::optional<PhraseParser::Operator> PhraseParser::next_operator() {
  const Token token = lexer_.token();
  if (token == Token::colon || token == Token::arrow || token == Token::back_arrow) {
    return Operator{token == Token::colon   ? kAscription
                    : token == Token::arrow ? kArrow
                                            : kBackArrow,
                    token, lexer_.word()};
  }
  if (!at_argument()) {
    return std::nullopt;
  }
  const Fixity fixity = fixity_here();
  return fixity.form > Side::prefix ? Operator{fixity, Token::name, lexer_.word()}
                                    : Operator{kJuxtaposition};
}

Phrase* PhraseParser::combine(const Operator& between, Phrase* left) {
  if (between.token == Token::end) {
    Phrase* const applied =
        left->form == Form::apply ? left : make(Form::apply, left->place, {left});
    applied->parts.push_back(operand_of(between));
    return applied;
  }
  if (between.token == Token::name) {
    Phrase* const applied = make(Form::apply, left->place, {name(), left});
    if (between.fixity.form != Side::postfix) {
      applied->parts.push_back(operand_of(between));
    }
    return applied;
  }
  lexer_.advance();
  Phrase* const right = operand_of(between);
  return between.token == Token::back_arrow
             ? make(Form::arrow, left->place, {right, left})
             : make(between.token == Token::arrow ? Form::arrow : Form::ascription, left->place,
                    {left, right});
}

// Reads on for as long as the operators bind more tightly than `outer`.
Phrase* PhraseParser::operand_of(const Operator& outer) {
  const Meter::Frame frame(meter_);
  Phrase* left = argument();
  while (const std::optional<Operator> next = next_operator()) {
    const bool level = next->fixity.precedence == outer.fixity.precedence;
    const Side side = next->fixity.form;
    if (level && (side != outer.fixity.form || (side != Side::left && side != Side::right))) {
      throw SyntaxError(fmt::format("{} after {} is ambiguous", input::quoted(next->word),
                                    input::quoted(outer.word)),
                        lexer_.offset(), "They have the same precedence, so add brackets.");
    }
    if (level ? side == Side::left : next->fixity.precedence < outer.fixity.precedence) {
      break;
    }
    left = combine(*next, left);
  }
  return left;
}

Phrase* PhraseParser::term() {
  return operand_of({kOutermost});
}

// A binder up to its scope, in which its variable is now bound.
Phrase* PhraseParser::variable(Form form) {
  const bool pi = form == Form::pi;
  Phrase* const phrase = make(form, lexer_.offset());
  lexer_.expect(pi ? Token::open_curly : Token::open_square, pi ? "'{'" : "'['");
  const std::uint32_t place = lexer_.offset();
  const std::string_view word = new_name();
  phrase->name = word;
  phrase->parts.push_back(lexer_.accept(Token::colon) ? term() : make(Form::hole, place));
  lexer_.expect(pi ? Token::close_curly : Token::close_square, pi ? "'}'" : "']'");
  bound_.push_back(word);
  return phrase;
}

Phrase* PhraseParser::binder(Form form) {
  Phrase* const phrase = variable(form);
  phrase->parts.push_back(term());
  bound_.pop_back();
  return phrase;
}

Phrase* PhraseParser::theorem(std::size_t& implicit) {
  std::vector<Phrase*> binders;
  const auto quantified = [&](std::string_view quantifier) {
    if (lexer_.word() == quantifier && lexer_.accept(Token::name)) {
      do {
        binders.push_back(variable(Form::pi));
      } while (lexer_.token() == Token::open_curly);
    }
  };
  quantified("forall*");
  implicit = binders.size();
  quantified("forall");
  quantified("exists");
  Phrase* kind = make(Form::type, lexer_.offset());
  if (lexer_.word() != "true" || !lexer_.accept(Token::name)) {
    lexer_.unexpected("forall*, forall, exists and true, in that order");
  }
  for (; !binders.empty(); binders.pop_back(), bound_.pop_back()) {
    binders.back()->parts.push_back(std::exchange(kind, binders.back()));
  }
  return kind;
}

Phrase* PhraseParser::predicate() {
  Phrase* const phrase = make(Form::constant, lexer_.offset());
  if (lexer_.token() != Token::name) {
    lexer_.unexpected("a predicate");
  }
  phrase->constant = &declared_name();
  if (phrase->constant->role != Role::predicate) {
    throw TypeError("O·Lock", "this is not a predicate", "", phrase->place);
  }
  return phrase;
}

// `&` is a name like any other, so it joins two conditions only where a predicate follows it.
bool PhraseParser::at_conjunction() {
  if (lexer_.word() != "&") {
    return false;
  }
  Lexer ahead = lexer_;
  ahead.advance();
  const Declaration* const next = names_.find(ahead.word());
  return next != nullptr && next->role == Role::predicate;
}

// A lock or an unlock up to its body. An unlock may go without a subject, so a bracket or a _ after
// its predicate is the subject only if a term follows. If not, that is put in `operand`.
Phrase* PhraseParser::condition(Tag tag, Phrase*& operand) {
  const std::uint32_t place = lexer_.offset();
  lexer_.advance();
  Phrase* const first = predicate();
  Phrase* const other = tag == Tag::lock || tag == Tag::unlock ? nullptr : predicate();
  Phrase* subject = make(Form::hole, place);
  Phrase* type = make(Form::hole, place);
  if (tag < Tag::unlock || lexer_.token() == Token::open || lexer_.word() == "_") {
    Phrase* const written = atom();
    if (tag >= Tag::unlock && !at_argument()) {
      operand = written;
    } else if (written->form == Form::ascription) {
      subject = written->parts[0];
      type = written->parts[1];
    } else {
      subject = written;
    }
  }
  Phrase* const phrase = make(Form::lock, place, {first, subject, type, nullptr});
  phrase->tag = tag;
  if (other != nullptr) {
    phrase->parts.push_back(other);
  }
  return phrase;
}

// In a conjunction the first lock is the outermost, and so the first to be opened.
Phrase* PhraseParser::lock(Tag tag) {
  Phrase* inside = nullptr;
  std::vector<Phrase*> conditions{condition(tag, inside)};
  if (tag == Tag::choice) {
    conditions[0]->parts[kBody] = atom();
    conditions[0]->parts.push_back(atom());
    return conditions[0];
  }
  while ((tag == Tag::lock || tag == Tag::unlock) && at_conjunction()) {
    conditions.push_back(condition(tag, inside));
  }
  if (tag == Tag::lock) {
    std::reverse(conditions.begin(), conditions.end());
  }
  inside = inside == nullptr ? term() : inside;
  for (Phrase* const each : conditions) {
    each->parts[kBody] = std::exchange(inside, each);
  }
  return inside;
}

std::vector<Phrase*> PhraseParser::patterns() {
  in_pattern_ = true;
  std::vector<Phrase*> alternatives{term()};
  while (lexer_.word() == "|") {
    lexer_.advance();
    alternatives.push_back(term());
  }
  in_pattern_ = false;
  return alternatives;
}

}  // namespace llfp::elaborate
