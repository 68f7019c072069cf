// Two-bit counters, indexed by the Jump's address xor the global history (McFarling, 1993). A short
// history meets the upper bits of the index; one that is longer than the index is folded onto it.
#pragma once

#include "urm/predictors/counters.hpp"
#include "urm/predictors/predictor.hpp"
#include "urm/predictors/sizes.hpp"

namespace urm {

class Gshare final : public Predictor {
 public:
  Gshare(const Flow& /*flow*/, Sizes& sizes)
      : bits_(sizes.take("bits", 18, 1, kMostIndexBits)),
        length_(sizes.take("history", bits_, 0, 64)),
        counters_(bits_, 2) {}

  bool guess(std::uint64_t instruction) override {
    const bool taken = says(instruction);
    follow(taken);
    return taken;
  }

  void retire(std::uint64_t instruction, std::int64_t gap) override {
    counters_.train(index(instruction, retired_), gap == 0);
    retired_ = shifted(retired_, gap == 0);
  }

  void squash() override { ahead_ = retired_; }

  [[nodiscard]] std::uint64_t storage_bits() const override {
    return counters_.storage_bits() + length_;
  }

  // For a tournament, which may overrule it: the two halves of `guess`, and its opinion of the Jump
  // that retires next.
  [[nodiscard]] bool says(std::uint64_t instruction) const {
    return counters_.says(index(instruction, ahead_));
  }
  void follow(bool taken) { ahead_ = shifted(ahead_, taken); }
  [[nodiscard]] bool says_of_oldest(std::uint64_t instruction) const {
    return counters_.says(index(instruction, retired_));
  }

 private:
  [[nodiscard]] std::uint64_t index(std::uint64_t instruction, std::uint64_t history) const {
    history = low_bits(history, length_) << (length_ < bits_ ? bits_ - length_ : 0);
    for (; history != 0; history >>= bits_) {
      instruction ^= history;
    }
    return instruction;
  }

  unsigned bits_;
  unsigned length_;
  Counters counters_;
  std::uint64_t ahead_ = 0;
  std::uint64_t retired_ = 0;
};

}  // namespace urm
