// Proofs of leaps. sLoop needs one round, for an index `k : upto K`; the oracles open its locks for
// every k at once. dLoop needs the same for every k of nat. Where a store is right in value and not
// in form, sSame bridges the two.
#pragma once

#include <vector>

#include "certify/emit/windows.hpp"
#include "urm/leap/leap.hpp"

namespace certify {

class Leaps {
 public:
  Leaps(const urm::Flow& flow, Derivation& derivation, Rules& rules, Windows& windows);

  // From `store` to `end`, which hold the values at the start and the end of `leap`.
  Steps prove(Terms& terms, const urm::Leap& leap, Term store, Term end);

  // `diverges P from`, given steps from there to the start of a leap that has no last round.
  Term prove_endless(Terms& terms, const urm::Leap& leap, const Steps& lead_in);

 private:
  // The stores of all rounds, as `[k:nat] ...`, and a proof of one round, as `[k:...] ...`.
  struct Round {
    Term stores;
    Term proof;
  };

  Round prove_round(Terms& terms, const urm::Leap& leap);
  Contents contents_in_round(Terms& terms, const urm::Leap& leap, Term round, std::size_t binders);
  Content content(Terms& terms, const urm::Linear& form, std::size_t binders,
                  const urm::Value& drift = {}, Term round = nullptr);
  Term index(Terms& terms, std::size_t level, std::size_t binders);
  Steps bridge(Terms& terms, const Steps& steps, Term from, Term to) const;

  const urm::Flow& flow_;
  Derivation& derivation_;
  Rules& rules_;
  Windows& windows_;
  Term plus_, minus_, times_, upto_, at_, same_, loop_, endless_loop_, lead_in_;
  // The loops whose rounds are being proved, outermost first. Each has bound one variable.
  std::vector<const urm::Leap*> enclosing_;
};

}  // namespace certify
