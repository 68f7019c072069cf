// One lemma for each shape of leap, for all numbers. Each leap of that shape is then one unlock*.
#pragma once

#include "certify/arguments/writer.hpp"
#include "loops/leap/leap.hpp"

namespace certify {

class LeapLemmas {
 public:
  LeapLemmas(const urm::Flow& flow, Derivation& derivation, Stretches& stretches)
      : arguer_(flow), writer_(derivation, stretches) {}

  // Declares the lemma for `leap`, unless it has. Returns false if there is no argument for it.
  bool prepare(const loops::Leap& leap);

  // `step P n store n end`, where the two stores hold the values before and after `leap`; or if
  // that is endless, `diverges P n store`.
  Term use(Terms& terms, const loops::Leap& leap, Term store, Term end) const;

  // As in Windows. After `retire` it is of no more use.
  [[nodiscard]] bool full() const;
  void retire() { writer_.retire(); }

 private:
  struct Stated {
    const llfp::Declaration* lemma = nullptr;
    std::vector<urm::Cell> given{};  // The cells whose ends are among its arguments.
  };

  static std::uint64_t key(const loops::Leap& leap) {
    return 2 * leap.shape->serial + (leap.endless ? 1 : 0);
  }

  loops::LeapArguer arguer_;
  Writer writer_;
  std::unordered_map<std::uint64_t, Stated> stated_;
};

}  // namespace certify
