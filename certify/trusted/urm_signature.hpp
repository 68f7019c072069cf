// The URM signature, urm.llfp, as it is built in. Version 1 certificates mean exactly that file.
#pragma once

#include <string_view>

#include "llfp/kernel/signature.hpp"

namespace certify {

// The text of urm.llfp.
std::string_view urm_signature_text();

// The constants that oracles and claims are made of.
struct Vocabulary {
  explicit Vocabulary(const llfp::Signature& signature);

  using Name = const llfp::Declaration*;
  Name zeros, cs;
  Name halt, zero, successor, transfer, jump, empty, cp;
  Name triple, both;
  Name plus, minus, times, at;
  Name step, eval, diverges;
};

// `%import urm.`: checks the signature into `signature`, and adds the oracles Eq, Neq and Same.
void import_urm(llfp::Signature& signature);

}  // namespace certify
