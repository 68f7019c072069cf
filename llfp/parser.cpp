#include "llfp/parser.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "llfp/type_error.hpp"

namespace llfp {
namespace {

using input::all_digits;

// The 1000 of `S^1000`, or nothing.
std::string_view power_of(std::string_view word, const Declaration& successor) {
  const std::size_t length = successor.name.size();
  if (word.size() < length + 2 || word[length] != '^' || !word.starts_with(successor.name)) {
    return {};
  }
  return all_digits(word.substr(length + 1)) ? word.substr(length + 1) : std::string_view();
}

}  // namespace

bool reads_as_numeral(std::string_view word, const Declaration& successor) {
  return all_digits(word) || !power_of(word, successor).empty();
}

bool is_capital(std::string_view word) {
  return word[0] == '_' || (word[0] >= 'A' && word[0] <= 'Z');
}

std::string advice_on_undeclared(std::string_view word) {
  return word.find("->") != std::string_view::npos || word.find('=') != std::string_view::npos
             ? "Put blanks around -> and =, or they are part of a name."
             : "A name must be declared before its first use, and no definition sees itself.";
}

Terms& Parser::at(std::uint32_t place) {
  terms_.set_place(place);
  return terms_;
}

std::uint32_t& Parser::bucket(std::string_view name) {
  std::size_t hash = 0;
  for (const char letter : name) {
    hash = hash * 37 + static_cast<unsigned char>(letter);
  }
  return buckets_[hash % buckets_.size()];
}

std::string_view Parser::new_name() {
  const Declaration* const successor = signature_.successor();
  if (lexer_.token() == Token::name && successor != nullptr &&
      reads_as_numeral(lexer_.word(), *successor)) {
    throw SyntaxError(fmt::format("{} is a numeral, so it cannot be declared or bound",
                                  input::quoted(lexer_.word())),
                      lexer_.offset());
  }
  return lexer_.expect(Token::name, "a name");
}

const Declaration& Parser::declared_name() {
  const std::uint32_t place = lexer_.offset();
  const std::string_view word = lexer_.expect(Token::name, "a name");
  const Declaration* const found = signature_.find(word);
  if (found == nullptr || found->serial >= horizon_) {
    throw TypeError("O·Const", fmt::format("{} is not declared", input::quoted(word)),
                    advice_on_undeclared(word) +
                        (is_capital(word) ? "\nFor capitals and _ as in Twelf, begin the file with "
                                            "%implicit. A certificate cannot."
                                          : ""),
                    place);
  }
  return *found;
}

Term Parser::numeral(std::string_view digits, Term base, std::uint32_t place) {
  if (digits.size() <= 18) {
    std::uint64_t count = 0;
    for (const char digit : digits) {
      count = count * 10 + static_cast<std::uint64_t>(digit - '0');
    }
    return at(place).numeral(count, base);
  }
  if (digits.size() * 3 > signature_.limits().numeral_bits) {
    signature_.limits().refuse(&input::Limits::numeral_bits);
  }
  return at(place).numeral(mpz_class(std::string(digits), 10), base);
}

Term Parser::name() {
  const std::uint32_t place = lexer_.offset();
  const std::string_view word = lexer_.word();
  if (const Declaration* const successor = signature_.successor()) {
    if (all_digits(word)) {
      const Term number = numeral(word, nullptr, place);
      lexer_.advance();
      return number;
    }
    if (!power_of(word, *successor).empty()) {
      throw SyntaxError(fmt::format("{} needs an argument", input::quoted(word)), place,
                        fmt::format("Write ({}^2 x), in brackets.", successor->name));
    }
  }
  if (in_pattern_ && word == "_") {
    lexer_.advance();
    return at(place).variable(0);
  }
  for (std::uint32_t link = bound_.empty() ? 0 : bucket(word); link != 0;
       link = bound_[link - 1].hidden) {
    meter_.charge();
    if (bound_[link - 1].name == word) {
      lexer_.advance();
      return at(place).variable(bound_.size() - link);
    }
  }
  const Declaration& declaration = declared_name();
  return at(place).constant(declaration);
}

Term Parser::atom() {
  if (lexer_.token() == Token::name) {
    return name();
  }
  if (lexer_.accept(Token::type)) {
    return Terms::type();
  }
  lexer_.expect(Token::open, "a term");
  const Term inside = term();
  lexer_.expect(Token::close, "')'");
  return inside;
}

// Reads a bracket, or the head of a binder, lock or unlock, which reaches as far right as it can.
// Returns false, and reads nothing, at any other argument.
bool Parser::open(const Application& around) {
  Opening opening{lexer_.token(), lexer_.offset(), {}};
  switch (opening.token) {
    case Token::open:
    case Token::unlock_star:
      lexer_.advance();
      break;
    case Token::open_curly:
    case Token::open_square: {
      const bool pi = opening.token == Token::open_curly;
      lexer_.advance();
      const std::string_view name = new_name();
      lexer_.expect(Token::colon, "':' and the variable's type");
      opening.domain = term();
      lexer_.expect(pi ? Token::close_curly : Token::close_square, pi ? "'}'" : "']'");
      bind(name);
      break;
    }
    case Token::lock:
    case Token::unlock:
      do {
        const std::uint32_t place = lexer_.offset();
        lexer_.advance();
        const Written condition{place, predicate(), subject()};
        conditions_.push_back(condition);
        ++opening.conditions;
      } while (at_conjunction());
      break;
    default:
      return false;
  }
  opening.around = around;
  openings_.push(opening, meter_);
  return true;
}

Term Parser::close(const Opening& opening, Term inside) {
  switch (opening.token) {
    case Token::open:
      lexer_.expect(Token::close, "')'");
      return inside;
    case Token::unlock_star:
      return at(opening.place).make(Tag::unlock_all, {inside});
    case Token::lock:
      return close_locks(Tag::lock, opening.conditions, inside);
    case Token::unlock:
      return close_locks(Tag::unlock, opening.conditions, inside);
    default:
      return at(opening.place)
          .binder(opening.token == Token::open_square ? Tag::lambda : Tag::pi, unbind(),
                  opening.domain, inside);
  }
}

// An argument that `open` does not take.
Term Parser::whole_argument() {
  switch (lexer_.token()) {
    case Token::lock_plus:
      return choice(Tag::choice);
    case Token::unlock_left:
      return choice(Tag::unlock_left);
    case Token::unlock_right:
      return choice(Tag::unlock_right);
    default:
      return atom();
  }
}

bool Parser::at_argument() const {
  const Token token = lexer_.token();
  if (token == Token::name) {
    return !in_pattern_ || lexer_.word() != "|";
  }
  return token == Token::open || token == Token::open_square || token == Token::open_curly ||
         token == Token::type || token >= Token::lock;
}

Parser::Application Parser::begin_application() {
  const std::uint32_t place = lexer_.offset();
  const std::string_view power = lexer_.token() == Token::name && signature_.successor() != nullptr
                                     ? power_of(lexer_.word(), *signature_.successor())
                                     : std::string_view();
  if (!power.empty()) {
    lexer_.advance();
  }
  return {place, power, arguments_.size()};
}

Term Parser::end_application(const Application& application) {
  const auto [place, power, first] = application;
  const Term head = power.empty() ? arguments_[first] : numeral(power, arguments_[first], place);
  const Term whole = at(place).apply(head, Parts(arguments_).subspan(first + 1));
  arguments_.resize(first);
  return whole;
}

// A term is an application, perhaps with an arrow and a term after it. A term within it is read by
// the same loop, while the application around that waits among the openings.
Term Parser::term() {
  const Meter::Frame frame(meter_);
  const std::size_t outside = openings_.size();
  for (Application application = begin_application();;) {
    if (open(application)) {
      application = begin_application();
      continue;
    }
    const Term argument = whole_argument();
    arguments_.push_back(argument);
    while (!at_argument()) {
      Term whole = end_application(application);
      if (lexer_.accept(Token::arrow)) {
        bind({});
        openings_.push({Token::arrow, application.place, {}, whole}, meter_);
        application = begin_application();
        break;
      }
      for (bool ends_a_term = true; ends_a_term;) {
        if (openings_.size() == outside) {
          return whole;
        }
        const Opening opening = openings_.pop();
        whole = close(opening, whole);
        application = opening.around;
        ends_a_term = opening.token == Token::arrow;
      }
      arguments_.push_back(whole);
    }
  }
}

// An arrow binds no name.
void Parser::bind(std::string_view name) {
  bound_.push_back({name, 0});
  if (!name.empty()) {
    bound_.back().hidden = std::exchange(bucket(name), static_cast<std::uint32_t>(bound_.size()));
  }
}

std::string_view Parser::unbind() {
  const Bound last = bound_.back();
  bound_.pop_back();
  if (!last.name.empty()) {
    bucket(last.name) = last.hidden;
  }
  return last.name;
}

Term Parser::predicate() {
  const std::uint32_t place = lexer_.offset();
  if (lexer_.token() != Token::name) {
    lexer_.unexpected("a predicate");
  }
  const Declaration& declaration = declared_name();
  return at(place).constant(declaration);
}

std::array<Term, 2> Parser::subject() {
  lexer_.expect(Token::open, "a subject, as in (N : s)");
  const Term object = term();
  lexer_.expect(Token::colon, "':' and the subject's type");
  const Term type = term();
  lexer_.expect(Token::close, "')'");
  return {object, type};
}

// `&` is a name like any other, so it joins two conditions only where a predicate follows it.
bool Parser::at_conjunction() const {
  if (lexer_.token() != Token::name || lexer_.word() != "&") {
    return false;
  }
  Lexer ahead = lexer_;
  ahead.advance();
  const Declaration* const next = signature_.find(ahead.word());
  return ahead.token() == Token::name && next != nullptr && next->role == Role::predicate &&
         next->serial < horizon_;
}

// In a conjunction the first lock is the outermost, and so the first to be opened.
Term Parser::close_locks(Tag tag, std::size_t count, Term inside) {
  const std::span<Written> conditions = std::span(conditions_).last(count);
  if (tag == Tag::lock) {
    std::reverse(conditions.begin(), conditions.end());
  }
  for (const Written& each : conditions) {
    inside = at(each.place).make(tag, {each.predicate, each.subject[0], each.subject[1], inside});
  }
  conditions_.resize(conditions_.size() - count);
  return inside;
}

Term Parser::choice(Tag tag) {
  const std::uint32_t place = lexer_.offset();
  lexer_.advance();
  const Term left = predicate();
  const Term right = predicate();
  const auto [object, type] = subject();
  if (tag != Tag::choice) {
    const Term operand = term();
    return at(place).make(tag, {left, object, type, operand, right});
  }
  const Term first = atom();
  const Term second = atom();
  return at(place).make(tag, {left, object, type, first, right, second});
}

std::vector<Term> Parser::patterns() {
  in_pattern_ = true;
  std::vector<Term> alternatives{term()};
  while (lexer_.token() == Token::name && lexer_.word() == "|") {
    lexer_.advance();
    alternatives.push_back(term());
  }
  in_pattern_ = false;
  return alternatives;
}

}  // namespace llfp
