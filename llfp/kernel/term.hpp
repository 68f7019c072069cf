// Terms of LLFP: kinds, families and objects in one syntax, with de Bruijn variables.
//
// A term is an immutable node followed in memory by its parts. Terms live in a Terms arena and are
// freed with it. The constructors keep two invariants: an application's head is no application,
// and repeated successors are one numeral, so equal normal forms are equal node for node.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <gmpxx.h>

#include "input/limits.hpp"

namespace llfp {

struct Declaration;
struct Node;
using Term = const Node*;
using Parts = std::span<const Term>;

enum class Tag : std::uint8_t {
  kind,          // What classifies kinds. It cannot be written.
  type,          //
  constant,      // Also a predicate, as a part of a lock or an unlock.
  variable,      //
  numeral,       // No parts: a number. One part: that many successors of it.
  pi,            // domain, body
  lambda,        // domain, body
  apply,         // head, arguments...
  lock,          // P, subject, its type, body
  choice,        // P, subject, its type, left, Q, right
  unlock,        // P, subject, its type, operand
  unlock_left,   // P, subject, its type, operand, Q
  unlock_right,  // P, subject, its type, operand, Q
  unlock_all,    // operand
};

// Where the parts of binders, locks and unlocks stand.
enum Part : std::size_t {
  kDomain = 0,
  kScope = 1,
  kPredicate = 0,
  kSubject = 1,
  kSubjectType = 2,
  kBody = 3,
  kOtherPredicate = 4,
  kOtherBody = 5,
};

// GMP passes words as `long`. A narrower one would cut numbers short, and make unequal ones equal.
static_assert(sizeof(long) == sizeof(std::uint64_t) && GMP_NUMB_BITS == 64);

// Numerals below this are machine words, so that the sum or difference of two cannot overflow.
constexpr std::uint64_t kWordLimit = std::uint64_t{1} << 62;

struct Node {
  Tag tag;
  bool reducible;       // False only if the term is in normal form.
  bool unlocks;         // Whether an unlock occurs in it.
  bool big;             // Whether a numeral's count is in `number` rather than `word`.
  std::uint32_t reach;  // 1 more than its greatest free variable; 0 if it is closed.
  std::uint32_t arity;
  std::uint32_t place;  // Its offset in the text of its declaration, for messages.
  union {
    std::uint64_t word;  // A variable's index, or a numeral's count.
    mpz_srcptr number;
    const Declaration* declaration;
    const char* name;  // A binder's name, for messages; null in an arrow.
  };

  [[nodiscard]] Parts parts() const { return {reinterpret_cast<const Term*>(this + 1), arity}; }
  [[nodiscard]] Term part(std::size_t index) const { return parts()[index]; }
  [[nodiscard]] bool binds(std::size_t index) const {
    return index == kScope && (tag == Tag::pi || tag == Tag::lambda);
  }
  // A numeral's count.
  [[nodiscard]] mpz_class count() const { return big ? mpz_class(number) : mpz_class(word); }
  [[nodiscard]] Term head() const { return tag == Tag::apply ? part(0) : this; }
  [[nodiscard]] Parts arguments() const { return tag == Tag::apply ? parts().subspan(1) : Parts(); }
  // Whether this is the constant `head` applied to `count` arguments.
  [[nodiscard]] bool is(const Declaration* constant, std::size_t count) const {
    return head()->tag == Tag::constant && head()->declaration == constant &&
           arguments().size() == count;
  }
};

bool same_count(Term a, Term b);

// Whether two nodes agree in all but their parts. Names and places do not count.
inline bool same_node(Term a, Term b) {
  return a->tag == b->tag && a->arity == b->arity && a->big == b->big &&
         (a->big ? same_count(a, b) : a->word == b->word || a->binds(kScope));
}

class Terms {
 public:
  // `limits` must outlive the arena.
  explicit Terms(const input::Limits& limits) : limits_(&limits) {}

  static Term kind();
  static Term type();
  Term constant(const Declaration& declaration);
  Term variable(std::uint64_t index);
  // `count` successors of `base`, or the number `count` if `base` is null.
  Term numeral(std::uint64_t count, Term base = nullptr);
  Term numeral(const mpz_class& count, Term base = nullptr);
  // A pi or a lambda. An arrow has no name.
  Term binder(Tag tag, std::string_view name, Term domain, Term scope);
  Term apply(Term head, Parts arguments);
  Term apply(Term head, std::initializer_list<Term> arguments) {
    return apply(head, Parts(arguments.begin(), arguments.size()));
  }
  // A lock, a choice or an unlock.
  Term make(Tag tag, std::initializer_list<Term> parts);

  // A node like `model`, filled by `part(index)`. This is how every traversal rebuilds a term.
  template <class PartAt>
  Term rebuild(Term model, PartAt part) {
    Node* const node = allocate(model->tag, model->arity);
    node->big = model->big;
    node->place = model->place;
    node->word = model->word;
    for (std::size_t index = 0; index < model->arity; ++index) {
      slots(node)[index] = part(index);
    }
    return finish(node);
  }

  // Room for `count` terms, which lasts as long as the arena.
  std::span<Term> array(std::size_t count) {
    return {static_cast<Term*>(reserve(count * sizeof(Term))), count};
  }

  // Gives this place to the terms made from now on.
  void set_place(std::uint32_t place) { place_ = place; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct Release {
    void operator()(void* block) const { ::operator delete(block); }
  };

  static Term* slots(Node* node) { return reinterpret_cast<Term*>(node + 1); }
  void* reserve(std::size_t bytes) {
    if (bytes > room_) {
      grow(bytes);
    }
    void* const start = next_;
    next_ += bytes;
    room_ -= bytes;
    return start;
  }
  Node* allocate(Tag tag, std::size_t arity) {
    return new (reserve(sizeof(Node) + arity * sizeof(Term)))
        Node{tag, false, false, false, 0, static_cast<std::uint32_t>(arity), place_, {0}};
  }
  void grow(std::size_t bytes);
  Term finish(Node* node);

  const input::Limits* limits_;
  std::vector<std::unique_ptr<void, Release>> blocks_;
  std::byte* next_ = nullptr;
  std::size_t room_ = 0;
  std::size_t bytes_ = 0;
  std::uint32_t place_ = 0;
};

}  // namespace llfp
