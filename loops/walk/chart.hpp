// The control graph of a question's program, with the registers that matter to that question.
#pragma once

#include "loops/names.hpp"
#include "loops/question.hpp"

namespace loops {

class Chart {
 public:
  Chart(const Question& question, Budget& budget);

  const Flow
      flow;  // It has a cell for each letter, for the result and for each register of a hint.
  ControlGraph graph;  // Its marks are the places of the hints.
  const Cell result;

  // Whether the cell's value here can matter.
  [[nodiscard]] bool is_live(std::uint64_t instruction, Cell cell) const {
    return flow.halts_at(instruction) ? cell == result : live_[cell][instruction];
  }

 private:
  std::vector<std::vector<bool>> live_;
};

}  // namespace loops
