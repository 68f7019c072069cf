// A table of saturating counters, indexed by the Jump's address (Smith, 1981).
#pragma once

#include "urm/predictors/counters.hpp"
#include "urm/predictors/predictor.hpp"
#include "urm/predictors/sizes.hpp"

namespace urm {

class Bimodal final : public Predictor {
 public:
  Bimodal(const Flow& /*flow*/, Sizes& sizes)
      : counters_{sizes.take("bits", 14, 0, kMostIndexBits), sizes.take("counter", 2, 1, 8)} {}

  bool guess(std::uint64_t instruction) override { return counters_.says(instruction); }

  void retire(std::uint64_t instruction, std::int64_t gap) override {
    counters_.train(instruction, gap == 0);
  }

  [[nodiscard]] std::uint64_t storage_bits() const override { return counters_.storage_bits(); }

 private:
  Counters counters_;
};

}  // namespace urm
