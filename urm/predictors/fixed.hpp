// The static predictors, which learn nothing (Smith, 1981).
#pragma once

#include "urm/predictors/predictor.hpp"
#include "urm/predictors/sizes.hpp"

namespace urm {

template <bool kTaken>
class Always final : public Predictor {
 public:
  Always(const Flow& /*flow*/, Sizes& /*sizes*/) {}

  bool guess(std::uint64_t /*instruction*/) override { return kTaken; }
  void retire(std::uint64_t /*instruction*/, std::int64_t /*gap*/) override {}
  [[nodiscard]] std::uint64_t storage_bits() const override { return 0; }
};

// Backward taken, forward not taken. A Jump to itself goes backward.
class Backward final : public Predictor {
 public:
  Backward(const Flow& flow, Sizes& /*sizes*/) : code_(flow.code()) {}

  bool guess(std::uint64_t instruction) override {
    return code_[instruction].target <= instruction;
  }
  void retire(std::uint64_t /*instruction*/, std::int64_t /*gap*/) override {}
  [[nodiscard]] std::uint64_t storage_bits() const override { return 0; }

 private:
  std::span<const Step> code_;
};

}  // namespace urm
