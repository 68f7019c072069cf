// A short loop that only increments, and goes round for as long as its Jumps fall through. Every
// operand moves by a fixed amount a round, so the front end can record many rounds of guesses
// without executing them one by one. It compares nothing: the predictor says how many rounds.
#pragma once

#include <vector>

#include "urm/engine/batch.hpp"

namespace urm {

class Circuit {
 public:
  // One block of a round.
  struct Leg {
    const Block* block;
    std::uint64_t left_offset;  // What the round has added to each operand by this Jump,
    std::uint64_t right_offset;
    std::uint64_t left_drift;  // and what a whole round adds.
    std::uint64_t right_drift;
  };

  // The circuit that starts and ends at `head`. If there is none, it has no legs.
  Circuit(const Flow& flow, BlockId head);

  [[nodiscard]] std::span<const Leg> legs() const { return legs_; }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  // Runs `rounds` on `cells`, and writes a guess for each leg of each.
  void run(std::uint64_t* cells, std::uint64_t rounds, Guess* guesses) const;

 private:
  [[nodiscard]] std::uint64_t added(Cell cell) const;

  std::vector<Leg> legs_;
  std::uint64_t steps_ = 0;
};

}  // namespace urm
