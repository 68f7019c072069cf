// A lemma for each way through a stretch of the program, and for each halt, for all register
// values.
#pragma once

#include "certify/emit/instructions.hpp"

namespace certify {

class Stretches {
 public:
  Stretches(const urm::Flow& flow, Derivation& derivation, Rules& rules, Instructions& instructions)
      : flow_(flow), derivation_(derivation), rules_(rules), instructions_(instructions) {}

  // {registers} holds (eq a b) -> step P n s m t, where the Jump compares a and b. The hypothesis
  // is `ne` if it falls through, and is left out if there is no Jump.
  const std::string& steps(const urm::Stretch& stretch, bool taken);

  // {registers} {w:nat} holds (eq result w) -> pf (computes P n s r (gives w)).
  const std::string& halt(std::uint64_t instruction, urm::Cell result);

 private:
  [[nodiscard]] Contents variables(Terms& terms, const Telescope& binders) const;
  Term holds(Terms& terms, std::string_view comparison, Term left, Term right);

  const urm::Flow& flow_;
  Derivation& derivation_;
  Rules& rules_;
  Instructions& instructions_;
  std::map<std::tuple<std::uint64_t, std::uint32_t, bool>, std::string> names_;
};

}  // namespace certify
