// A two-bit saturating counter for each Jump (Smith, 1981).
#pragma once

#include <algorithm>
#include <vector>

#include "urm/predictors/predictor.hpp"

namespace urm {

class Bimodal final : public Predictor {
 public:
  explicit Bimodal(const Flow& flow) : counters_(flow.code().size(), 1) {}

  bool guess(std::uint64_t instruction) override { return counters_[instruction] >= 2; }

  void retire(std::uint64_t instruction, std::int64_t gap) override {
    counters_[instruction] = std::clamp(counters_[instruction] + (gap == 0 ? 1 : -1), 0, 3);
  }

 private:
  std::vector<int> counters_;
};

}  // namespace urm
