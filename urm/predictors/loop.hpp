// Loop termination prediction (Sherwood and Calder, 2000), over a bimodal table. A Jump that the
// table gets wrong is given an entry, which counts the rounds between two such exits. Once the same
// count has come twice running, the entry overrules the table. A URM loop usually leaves by a taken
// Jump, so an entry also holds which way is the exit.
#pragma once

#include "urm/predictors/counters.hpp"
#include "urm/predictors/predictor.hpp"
#include "urm/predictors/repairable.hpp"
#include "urm/predictors/sizes.hpp"

namespace urm {

class LoopPredictor final : public Predictor {
 public:
  LoopPredictor(const Flow& /*flow*/, Sizes& sizes)
      : bits_(sizes.take("bits", 8, 0, 20)),
        count_bits_(sizes.take("counter", 20, 1, 32)),
        base_(sizes.take("base", 14, 0, kMostIndexBits), 2),
        entries_(std::size_t{1} << bits_),
        rounds_(bits_) {}

  bool guess(std::uint64_t instruction) override {
    const Entry& entry = entries_[low_bits(instruction, bits_)];
    std::uint64_t& rounds = rounds_.ahead(instruction);
    const bool known = entry.tag == tag(instruction);
    const bool taken =
        known && entry.confident ? (rounds == entry.trip) == entry.exit : base_.says(instruction);
    if (known) {
      rounds = taken == entry.exit ? 0 : rounds + 1;
    }
    return taken;
  }

  void retire(std::uint64_t instruction, std::int64_t gap) override {
    const bool taken = gap == 0;
    Entry& entry = entries_[low_bits(instruction, bits_)];
    std::uint64_t& rounds = rounds_.retired(instruction);
    if (entry.tag == tag(instruction)) {
      count(entry, rounds, taken);
    } else if (base_.says(instruction) != taken) {
      entry = {tag(instruction), 0, taken, false};
      rounds = 0;
    }
    base_.train(instruction, taken);
  }

  void squash() override { rounds_.squash(); }

  // An entry has a valid bit, a tag, the trip count, two counts of rounds, and two flags.
  [[nodiscard]] std::uint64_t storage_bits() const override {
    return base_.storage_bits() + entries_.size() * (1 + kTagBits + 3 * count_bits_ + 2);
  }

 private:
  static constexpr unsigned kTagBits = 14;

  struct Entry {
    std::uint64_t tag = 0;  // 0 if it is free.
    std::uint64_t trip = 0;
    bool exit = false;
    bool confident = false;
  };

  [[nodiscard]] std::uint64_t tag(std::uint64_t instruction) const {
    return 1 + low_bits(instruction >> bits_, kTagBits);
  }

  // An entry is freed if the count overflows, or if what it took for the exit comes twice running.
  void count(Entry& entry, std::uint64_t& rounds, bool taken) const {
    if (taken != entry.exit) {
      ++rounds;
      entry.confident = entry.confident && rounds <= entry.trip;
      if (rounds >> count_bits_ != 0) {
        entry = {};
      }
    } else if (rounds == 0) {
      entry = {};
    } else {
      entry.confident = rounds == entry.trip;
      entry.trip = rounds;
      rounds = 0;
    }
  }

  unsigned bits_;
  unsigned count_bits_;
  Counters base_;
  std::vector<Entry> entries_;
  Repairable<std::uint64_t> rounds_;
};

}  // namespace urm
