// The signatures that are built in. Certificates of version 1 mean exactly urm.llfp. Version 2 adds
// arithmetic.llfp, and version 3 adds recursion.llfp to both.
#pragma once

#include <string_view>

#include "llfp/kernel/signature.hpp"

namespace certify {

// The texts of urm.llfp, arithmetic.llfp and recursion.llfp.
std::string_view urm_signature_text();
std::string_view arithmetic_signature_text();
std::string_view recursion_signature_text();

// The constants that oracles and claims are made of. Those of a signature that has not been
// imported are null, whatever a certificate has defined under their names.
struct Vocabulary {
  explicit Vocabulary(const llfp::Signature& signature);

  using Name = const llfp::Declaration*;
  Name zeros, cs;
  Name halt, zero, successor, transfer, jump, empty, cp;
  Name triple, both;
  Name plus, minus, times, at;
  Name step, eval, diverges;
  Name le, pf, computes;
};

// `%import urm.`: checks the signature into `signature`, and adds the oracles Eq, Neq and Same.
void import_urm(llfp::Signature& signature);

// `%import arithmetic.`: the same for that signature and the oracle Leq. It needs urm.
void import_arithmetic(llfp::Signature& signature);

// `%import recursion.`: the same for that signature, which has no oracle. It needs arithmetic.
void import_recursion(llfp::Signature& signature);

}  // namespace certify
