// Guesses that every Jump falls through.
#pragma once

#include "urm/predictors/predictor.hpp"

namespace urm {

class NotTaken final : public Predictor {
 public:
  explicit NotTaken(const Flow& /*flow*/) {}

  bool guess(std::uint64_t /*instruction*/) override { return false; }
  void retire(std::uint64_t /*instruction*/, std::int64_t /*gap*/) override {}
};

}  // namespace urm
