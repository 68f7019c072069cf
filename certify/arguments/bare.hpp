// A derivation that has no run in it, only an argument. It is of no use unless it is whole, so once
// the time of its budget is over, writing and checking it end with urm::OutOfTime.
#pragma once

#include "certify/arguments/writer.hpp"

namespace certify {

class BareDerivation {
  const std::function<void()> heed_;
  input::Limits limits_;

  const input::Limits& heeding() {
    limits_.heed = &heed_;
    return limits_;
  }

 public:
  BareDerivation(const urm::Flow& flow, const Sink& sink, const input::Limits& limits,
                 const urm::Budget& budget)
      : heed_([&budget] { budget.heed(); }),
        limits_(limits),
        derivation(flow, sink, heeding()),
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
