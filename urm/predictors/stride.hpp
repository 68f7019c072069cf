// Forecasts each Jump's gap, Rm - Rn, and guesses that it is taken when the forecast is 0. URM
// loops count one register up to another, so this foresees exits that no history of outcomes can.
//
// The forecast is the last gap plus a stride, or, after a gap of 0, the gap that followed 0 last
// time. A change becomes the stride once it has come twice running, or has led to 0.
#pragma once

#include <vector>

#include "urm/predictors/predictor.hpp"

namespace urm {

class Stride final : public Predictor {
 public:
  explicit Stride(const Flow& flow) : jumps_(flow.code().size()) {}

  bool guess(std::uint64_t instruction) override {
    Jump& jump = jumps_[instruction];
    if (jump.forecast_epoch != epoch_) [[unlikely]] {
      forecast_again(jump);
    }
    ++jump.in_flight;
    jump.forecast = jump.after(jump.forecast);
    return jump.forecast == 0;
  }

  void retire(std::uint64_t instruction, std::int64_t signed_gap) override {
    Jump& jump = jumps_[instruction];
    const auto gap = static_cast<std::uint64_t>(signed_gap);
    const std::uint64_t change = gap - jump.last;
    --jump.in_flight;
    if (gap != jump.after(jump.last)) [[unlikely]] {
      jump.forecast_epoch = 0;
      if (jump.last == 0) {
        jump.restart = gap;
      } else if (change == jump.change || gap == 0) {
        jump.stride = change;
      }
    }
    jump.change = change;
    jump.last = gap;
  }

  void squash() override { ++epoch_; }

 private:
  // Gaps wrap around, as unsigned words.
  struct Jump {
    std::uint64_t last = 0;
    std::uint64_t change = 0;
    std::uint64_t stride = 0;
    std::uint64_t restart = 1;
    std::uint64_t forecast = 0;  // For the youngest guess in flight.
    std::uint64_t in_flight = 0;
    std::uint64_t forecast_epoch = 0;  // The forecast holds if this is the present epoch,
    std::uint64_t flight_epoch = 0;    // and the count of guesses in flight if this is.

    [[nodiscard]] std::uint64_t after(std::uint64_t gap) const {
      return gap == 0 ? restart : gap + stride;
    }
  };

  // Runs the forecast on from what has retired, over the guesses in flight.
  void forecast_again(Jump& jump) const {
    jump.in_flight = jump.flight_epoch == epoch_ ? jump.in_flight : 0;
    jump.forecast = jump.last;
    for (std::uint64_t count = 0; count < jump.in_flight; ++count) {
      jump.forecast = jump.after(jump.forecast);
    }
    jump.forecast_epoch = jump.flight_epoch = epoch_;
  }

  std::vector<Jump> jumps_;
  std::uint64_t epoch_ = 1;  // Each squash starts a new one.
};

}  // namespace urm
