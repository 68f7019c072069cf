// Proofs of `zero`, `succ`, `get` and `put`, which walk down a store to one cell.
//
// The signature's rules pass one cell at a time and restate the rest of the store each time, which
// is quadratic in a store of many registers. Lemmas that pass 8, 64 or 512 cells keep it short.
#pragma once

#include <array>
#include <vector>

#include "certify/emit/rules.hpp"

namespace certify {

class Accesses {
 public:
  enum Kind : std::size_t { zero, succ, get, put };

  struct Proved {
    Term proof;
    Term store;  // After the access.
    Term value;  // What was read, or written.
  };

  Accesses(Derivation& derivation, Rules& rules);

  // `written` is the value for a put, and null otherwise.
  Proved prove(Terms& terms, Kind kind, Term store, urm::Cell cell, Term written = nullptr);

 private:
  // A proof that the relation holds at `position` of `before`.
  struct Walk {
    Content position;
    Term value;  // Of a get or a put.
    Term before;
    Term after;  // Unused in a get.
    Term proof;
  };

  struct Relation {
    const char* name;
    Term family;
    Term at_head;
    std::vector<Term> passes;  // The rule for 1 cell, and the lemmas for 8, 64, ...
  };

  Walk pass(Terms& terms, Kind kind, llfp::Parts cells, Walk walk);
  Term statement(Terms& terms, Kind kind, const Walk& walk) const;
  void add_lemma(Kind kind, std::size_t cells);

  Derivation& derivation_;
  Rules& rules_;
  std::array<Relation, 4> relations_;
};

}  // namespace certify
