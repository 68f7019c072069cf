#include "certify/trusted/urm_signature.hpp"

#include "certify/trusted/oracles.hpp"
#include "certify/trusted/polynomials.hpp"
#include "input/error.hpp"
#include "llfp/reader.hpp"

namespace certify {
namespace {

// A certificate declares no constant, so one that is found here was imported.
const llfp::Declaration* constant(const llfp::Signature& signature, std::string_view name) {
  const llfp::Declaration* const found = signature.find(name);
  return found != nullptr && found->role == llfp::Role::constant ? found : nullptr;
}

template <class Oracle>
bool has_oracle(const llfp::Signature& signature, std::string_view name) {
  const llfp::Declaration* const found = signature.find(name);
  return found != nullptr && dynamic_cast<const Oracle*>(found->oracle.get()) != nullptr;
}

// The signature names the oracles, and they need its constants. It asks them nothing.
template <class AddOracles>
void load(llfp::Signature& signature, const std::string& name, std::string_view text,
          AddOracles add_oracles) {
  input::Source source = input::Source::memory(name + ".llfp", std::string(text));
  llfp::Dialect plain;
  const auto words = std::make_shared<Vocabulary>(signature);
  try {
    add_oracles(words);
    llfp::read(source, signature, plain);
  } catch (const input::Error& error) {
    // The fault is a clash with the importing file, or a limit set very low, so it belongs there.
    throw input::Error(error.fault(), "cannot import " + name + ": " + error.cause(),
                       error.advice());
  }
  *words = Vocabulary(signature);
}

}  // namespace

std::string_view urm_signature_text() {
  return
#include "urm.llfp.inc"
      ;
}

std::string_view arithmetic_signature_text() {
  return
#include "arithmetic.llfp.inc"
      ;
}

std::string_view recursion_signature_text() {
  return
#include "recursion.llfp.inc"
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
      diverges(signature.find("diverges")),
      le(constant(signature, "le")),
      pf(constant(signature, "pf")),
      computes(constant(signature, "computes")) {}

void import_urm(llfp::Signature& signature) {
  load(signature, "urm", urm_signature_text(), [&](const auto& words) {
    signature.add_predicate("Eq", std::make_unique<RegisterOracle>(words, true));
    signature.add_predicate("Neq", std::make_unique<RegisterOracle>(words, false));
    signature.add_predicate("Same", std::make_unique<SameOracle>(words));
  });
}

void import_arithmetic(llfp::Signature& signature) {
  if (!has_oracle<SameOracle>(signature, "Same")) {
    throw input::Error(input::Fault::unreadable, "arithmetic can be imported only after urm");
  }
  load(signature, "arithmetic", arithmetic_signature_text(), [&](const auto& words) {
    signature.add_predicate("Leq", std::make_unique<LeqOracle>(words));
  });
}

void import_recursion(llfp::Signature& signature) {
  if (!has_oracle<LeqOracle>(signature, "Leq")) {
    throw input::Error(input::Fault::unreadable, "recursion can be imported only after arithmetic");
  }
  load(signature, "recursion", recursion_signature_text(), [](const auto& /*words*/) {});
}

}  // namespace certify
