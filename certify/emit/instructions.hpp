// Proofs of single instructions, by the signature's own rules.
#pragma once

#include "certify/emit/fetches.hpp"
#include "certify/emit/layout.hpp"

namespace certify {

class Instructions {
 public:
  Instructions(const urm::Flow& flow, Derivation& derivation, Rules& rules);

  // `count` steps from `from`. Only the last can be a conditional Jump, which then goes the way
  // `taken` says and needs a guard or an oracle that agrees.
  Steps prove(Terms& terms, const Layout& layout, State from, std::uint32_t count, bool taken);
  Steps prove(Terms& terms, State from, std::uint32_t count, bool taken) {
    return prove(terms, whole_, from, count, taken);
  }

  [[nodiscard]] const Layout& whole() const { return whole_; }
  Layout narrow(std::vector<urm::Cell> shown, const Contents& contents) {
    return {flow_, derivation_, rules_, accesses_, std::move(shown), contents};
  }

  // Frees the lemmas that the proofs so far are made of, once those have gone to the derivation.
  void retire_parts();

  // `fetch P instruction Ht`.
  Term prove_halt(Terms& terms, std::uint64_t instruction) {
    return fetches_.prove(terms, instruction);
  }

  // `get list cell value`.
  Accesses::Proved prove_get(Terms& terms, Term list, urm::Cell cell) {
    return accesses_.prove(terms, Accesses::get, list, cell);
  }

 private:
  Steps prove_one(Terms& terms, State from, bool taken);
  Steps prove_jump_by_values(Terms& terms, State from, bool taken);
  Steps prove_step(Terms& terms, State from, bool taken, bool hidden);
  // frames.cpp. The store is a list.
  Steps prove_in_frame(Terms& terms, State from, std::uint32_t count);
  Steps prove_part(Terms& terms, const Layout& layout, State from);

  const urm::Flow& flow_;
  Derivation& derivation_;
  Rules& rules_;
  Fetches fetches_;
  Accesses accesses_;
  Layout whole_;
  Term zero_, successor_, transfer_, taken_, fallen_;
  std::array<Term, 2> by_values_{};  // For each way.
  Term unconditional_ = nullptr;
  std::vector<const llfp::Declaration*> parts_;
};

}  // namespace certify
