#include "certify/trusted/urm_signature.hpp"

#include "certify/trusted/oracles.hpp"
#include "input/error.hpp"
#include "llfp/reader.hpp"

namespace certify {

std::string_view urm_signature_text() {
  return
#include "urm.llfp.inc"
      ;
}

Vocabulary::Vocabulary(const llfp::Signature& signature)
    : zeros(signature.find("zeros")),
      cs(signature.find("cs")),
      halt(signature.find("Ht")),
      zero(signature.find("Zr")),
      successor(signature.find("Sc")),
      transfer(signature.find("Tr")),
      jump(signature.find("Jp")),
      empty(signature.find("void")),
      cp(signature.find("cp")),
      triple(signature.find("triple")),
      both(signature.find("both")),
      plus(signature.find("plus")),
      minus(signature.find("minus")),
      times(signature.find("times")),
      at(signature.find("at")),
      step(signature.find("step")),
      eval(signature.find("eval")),
      diverges(signature.find("diverges")) {}

void import_urm(llfp::Signature& signature) {
  input::Source source = input::Source::memory("urm.llfp", std::string(urm_signature_text()));
  llfp::Dialect plain;
  // The signature names the oracles, and they need its constants. It asks them nothing.
  const auto words = std::make_shared<Vocabulary>(signature);
  try {
    signature.add_predicate("Eq", std::make_unique<RegisterOracle>(words, true));
    signature.add_predicate("Neq", std::make_unique<RegisterOracle>(words, false));
    signature.add_predicate("Same", std::make_unique<SameOracle>(words));
    llfp::read(source, signature, plain);
  } catch (const input::Error& error) {
    // The fault is a clash with the importing file, or a limit set very low, so it belongs there.
    throw input::Error(error.fault(), "cannot import urm: " + error.cause(), error.advice());
  }
  *words = Vocabulary(signature);
}

}  // namespace certify
