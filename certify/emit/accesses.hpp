// Proofs of `zero`, `succ`, `get` and `put`, which walk down a store to one cell.
//
// The signature's rules pass one cell at a time and restate the rest of the store each time, which
// is quadratic in a store of many registers. Two lemmas do instead: one passes a multiple of 32
// cells, and the other what is left. A stretch of cells that is hidden takes one lemma.
#pragma once

#include <array>
#include <deque>
#include <map>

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

  // A function that puts so many cells in front of a store, and what carries each kind of access
  // past them. One that is defined has its cells, and makes those lemmas when they are needed.
  struct Hidden {
    std::size_t length = 0;
    std::array<Term, 4> passes{};
    std::vector<Term> cells{};
  };
  // Of a store that is a list: a cell, or else such a function.
  struct Piece {
    Term term;
    Hidden* hidden = nullptr;

    [[nodiscard]] std::size_t length() const { return hidden == nullptr ? 1 : hidden->length; }
  };
  using Pieces = std::span<const Piece>;

  Accesses(const urm::Flow& flow, Derivation& derivation, Rules& rules);

  // Defines a function that puts these cells in front of a store.
  Term hide(std::span<const Content> cells);

  // `store` is a list, and may hide other cells than this one. `written` is the value for a put,
  // and null otherwise.
  Proved prove(Terms& terms, Kind kind, Term store, urm::Cell cell, Term written = nullptr);

  // Takes pieces off the front of `store`, until they have so many cells.
  std::vector<Piece> take(Term& store, std::size_t cells);
  Term list(Terms& terms, Pieces pieces, Term tail) const;

  // `[s:store] pieces s`, and the proof that carries an access past them.
  Term function_of(Terms& terms, Pieces pieces);
  Term pass_of(Terms& terms, Kind kind, Pieces pieces);
  // The type of such a proof, for a function that is the variable at `position` of `outer`.
  Term pass_type(Terms& terms, Kind kind, const Telescope& outer, std::size_t position,
                 std::size_t length);

  // The functions that are variables of the proof in hand, by their indices.
  std::map<std::uint64_t, Hidden> bound;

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
    std::map<std::size_t, Term> passes;  // By count of cells: the rule for 1, and lemmas.
  };

  static Term apply(Terms& terms, Kind kind, Term lemma, llfp::Parts cells, const Walk& walk);
  Walk pass(Terms& terms, Kind kind, llfp::Parts cells, Walk walk);
  Walk pass_all(Terms& terms, Kind kind, llfp::Parts cells, Walk walk);
  static Walk behind(Terms& terms, const Piece& piece, Walk walk, Term proof);
  Walk pass_hidden(Terms& terms, Kind kind, const Piece& piece, Walk walk);
  Walk pass_pieces(Terms& terms, Kind kind, Pieces pieces, Walk walk);
  std::vector<Piece> shifted(Terms& terms, Pieces pieces, std::size_t binders,
                             std::deque<Hidden>& keep) const;
  Walk assume(Terms& terms, Kind kind, Telescope& binders) const;
  Term conclude(Kind kind, const std::string& past, const Telescope& binders, Owned type,
                const Walk& walk, Terms proof);
  Term statement(Terms& terms, Kind kind, const Walk& walk) const;
  Term passing(Kind kind, std::size_t cells);

  Derivation& derivation_;
  Rules& rules_;
  bool by_lemmas_;
  std::array<Relation, 4> relations_;
  std::map<const llfp::Declaration*, Hidden> hidden_;  // By function.
};

}  // namespace certify
