// How lemmas write a store. The whole layout has an argument for each cell: `regs 6 7 0`. A narrow
// one shows a few cells, and fixes the rest at their present values:
//
//   view1 = [r9:nat] [r10:nat] hidden1 (cs r9 (cs r10 (hidden2 zeros)))
//
// An oracle would have to unfold that. So there a Jump's lock is on the two values alone, by rules
// of version 2. Such a lock is also far smaller, so a long run on many cells changes to them.
#pragma once

#include <vector>

#include "certify/emit/accesses.hpp"

namespace certify {

class Layout {
 public:
  Layout(const urm::Flow& flow, Rules& rules);
  // Defines a narrow one. `shown` is in rising order.
  Layout(const urm::Flow& flow, Derivation& derivation, Rules& rules, Accesses& accesses,
         std::vector<urm::Cell> shown, const Contents& contents);

  [[nodiscard]] bool narrow() const { return view_ != nullptr; }
  [[nodiscard]] bool locks_values() const { return narrow() || locks_values_; }
  void lock_values() { locks_values_ = true; }
  [[nodiscard]] std::span<const urm::Cell> shown() const { return shown_; }

  // As in Rules. Terms stand for the cells that are shown, and Contents for all.
  Term store(Terms& terms, llfp::Parts cells) const {
    return narrow() ? terms.apply(view_, cells) : rules_.store(terms, cells);
  }
  Term store(Terms& terms, const Contents& contents) const;
  Term list(Terms& terms, Term store) const;
  Contents bind_registers(Terms& terms, Telescope& binders) const;

 private:
  std::span<const urm::Register> registers_;
  Rules& rules_;
  std::vector<urm::Cell> shown_;
  bool locks_values_ = false;
  Term view_ = nullptr;
  Term body_ = nullptr;  // Of the view, under its binders.
  const input::Limits* limits_ = nullptr;
};

}  // namespace certify
