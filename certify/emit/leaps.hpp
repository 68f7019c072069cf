// Proofs of linear leaps, at their numbers. sLoop needs one round, for an index `k : upto K`; the
// oracles open its locks for every k at once. dLoop needs the same for every k of nat. Where a
// store is right in value and not in form, sSame bridges the two.
#pragma once

#include <vector>

#include "certify/emit/windows.hpp"
#include "loops/leap/leap.hpp"

namespace certify {

class Leaps {
 public:
  Leaps(const urm::Flow& flow, Derivation& derivation, Rules& rules, Windows& windows);

  // From `store` to `end`, which hold the values at the start and the end of `leap`.
  Steps prove(Terms& terms, const loops::Nest& leap, Term store, Term end);

  // The first store of a leap that has no last round, and that P diverges from there.
  std::pair<Term, Term> prove_endless(Terms& terms, const loops::Nest& leap);

  // The same steps, between other ways to write their stores.
  Steps bridge(Terms& terms, const Steps& steps, Term from, Term to) const;

 private:
  // The stores of all rounds, as `[k:nat] ...`, and a proof of one round, as `[k:...] ...`.
  struct RoundProof {
    Term stores;
    Term proof;
  };

  RoundProof prove_round(Terms& terms, const loops::Nest& leap);
  Contents contents_in_round(Terms& terms, const loops::Nest& leap, Term round,
                             std::size_t binders);
  Content content(Terms& terms, const algebra::Fraction& form, std::size_t binders,
                  Term round = nullptr);
  Term index(Terms& terms, std::size_t level, std::size_t binders);

  const urm::Flow& flow_;
  Derivation& derivation_;
  Rules& rules_;
  Windows& windows_;
  Term plus_, minus_, times_, upto_, at_, same_, loop_, endless_loop_;
  // The loops whose rounds are being proved, outermost first. Each has bound one variable.
  std::vector<const loops::Nest*> enclosing_;
};

}  // namespace certify
