// Terms as they are written in Twelf's concrete syntax, with locks. The parser resolves names and
// operators. Whatever may be left out, such as a binder's type, is a hole in what it yields.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "llfp/elaborate/names.hpp"
#include "llfp/lexer.hpp"

namespace llfp::elaborate {

struct Shape;

struct Phrase {
  enum class Form : std::uint8_t {
    type,
    constant,
    bound,
    free,  // A capital that is not declared.
    hole,
    numeral,     // `name` holds the digits. One part: that many successors of it.
    pi,          // domain, scope
    lambda,      // domain, scope
    arrow,       // domain, range. It binds nothing.
    apply,       // head, arguments...
    ascription,  // term, type
    lock,        // The parts of the kernel's term with this `tag`, or of any unlock.
  };

  Form form;
  std::uint32_t place;
  Tag tag = Tag::lock;
  std::string name{};
  const Declaration* constant = nullptr;
  // A bound variable's index, a free one's number, or how many locks `unlock*` opens.
  std::size_t number = 0;
  std::vector<Phrase*> parts{};
  Shape* shape = nullptr;       // What it is, if it is a family or a kind,
  Shape* classifier = nullptr;  // and what it has, once shapes are inferred.
};

// Its phrases last as long as it does.
class PhraseParser {
 public:
  PhraseParser(Lexer& lexer, const Names& names, Meter& meter)
      : lexer_(lexer), names_(names), meter_(meter) {}

  Phrase* term();

  // `forall* {A} forall {D:p A} exists {E:q A} true`, as the kind `{A} {D:p A} {E:q A} type`. Sets
  // `implicit` to the number of variables after `forall*`.
  Phrase* theorem(std::size_t& implicit);

  // `lam _ | free _`.
  std::vector<Phrase*> patterns();

  // A name that may be declared or bound.
  std::string_view new_name();

  // A name that has been declared.
  const Declaration& declared_name();

  [[nodiscard]] std::size_t free_variables() const { return free_.size(); }

 private:
  struct Operator {
    Fixity fixity;
    Token token = Token::end;  // `end` for juxtaposition.
    std::string_view word{};
  };

  Phrase* operand_of(const Operator& outer);
  std::optional<Operator> next_operator();
  Phrase* combine(const Operator& between, Phrase* left);
  Phrase* argument();
  Phrase* atom();
  Phrase* name();
  Phrase* variable(Phrase::Form form);
  Phrase* binder(Phrase::Form form);
  Phrase* lock(Tag tag);
  Phrase* condition(Tag tag, Phrase*& operand);
  Phrase* predicate();
  Phrase* make(Phrase::Form form, std::uint32_t place, std::vector<Phrase*> parts = {});
  std::optional<std::size_t> index_of(std::string_view word);
  bool at_name();
  bool at_argument();
  bool at_conjunction();
  Fixity fixity_here();

  Lexer& lexer_;
  const Names& names_;
  Meter& meter_;
  bool in_pattern_ = false;
  std::deque<Phrase> phrases_;
  std::vector<std::string_view> bound_;
  std::unordered_map<std::string_view, std::size_t> free_;
};

}  // namespace llfp::elaborate
