// A predictor guesses conditional Jumps. It never sees the operands of a Jump in flight: it learns
// them when the guess retires, which at a depth above 1 is many guesses later.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "urm/flow.hpp"

namespace urm {

class Predictor {
 public:
  virtual ~Predictor() = default;

  // Whether the Jump at `instruction`, counted from 0, will be taken. The guess is now in flight.
  virtual bool guess(std::uint64_t instruction) = 0;

  // The oldest guess in flight retires. Its Jump found Rm - Rn = `gap`, so was taken if that is 0.
  virtual void retire(std::uint64_t instruction, std::int64_t gap) = 0;

  // All guesses still in flight are dropped.
  virtual void squash() {}
};

// Throws input::Error if there is no predictor of that name.
std::unique_ptr<Predictor> make_predictor(std::string_view name, const Flow& flow);

}  // namespace urm
