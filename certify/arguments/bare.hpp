// A derivation that has no run in it, only an argument.
#pragma once

#include "certify/arguments/writer.hpp"

namespace certify {

struct BareDerivation {
  BareDerivation(const urm::Flow& flow, const Sink& sink, const input::Limits& limits)
      : derivation(flow, sink, limits),
        rules(flow, derivation),
        instructions(flow, derivation, rules),
        stretches(flow, derivation, rules, instructions) {}
  // Tasks may still be reading the constants of the rules.
  ~BareDerivation() { derivation.abandon(); }

  Derivation derivation;
  Rules rules;
  Instructions instructions;
  Stretches stretches;
};

}  // namespace certify
