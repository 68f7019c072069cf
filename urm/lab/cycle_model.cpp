#include "urm/lab/cycle_model.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "input/error.hpp"

namespace urm {

CycleModel::CycleModel(const Processor& processor, std::uint32_t depth)
    : processor_(processor), depth_(depth) {
  if (processor.check_units == 0 || depth == 0 || depth > kMostDepth) {
    throw input::Error(input::Fault::unreadable,
                       "the cycle model needs a check unit, and a depth that the engine allows");
  }
  // More units than guesses in flight would stand idle.
  processor_.check_units = std::min(processor.check_units, depth);
  retirements_.resize(std::bit_ceil(depth));
}

void CycleModel::run(std::uint64_t steps) {
  front_ = std::max(front_, retired(depth_)) + steps;
  stalling_ += steps;
}

void CycleModel::guess(std::uint64_t steps, bool wrong) {
  run(steps);
  const std::uint64_t checked =
      std::max(front_, retired(processor_.check_units)) + processor_.check_latency;
  retirements_[guesses_++ & (retirements_.size() - 1)] = checked;
  stalling_ += processor_.check_latency;
  if (wrong) {
    front_ = checked + processor_.squash_penalty;
  }
}

Cycles CycleModel::cycles() const {
  return {stalling_, std::max(front_, retired(1))};
}

void CycleCounter::retire(const Retired& retired) {
  for (const std::uint8_t way : retired.ways) {
    const Block& block = blocks_[at_];
    if (block.exit == Exit::branch) {
      model.guess(block.steps, std::exchange(wrong_, false));
    } else {
      model.run(block.steps);
    }
    at_ = block.next[way];
  }
}

Modelled count_cycles(const Flow& flow, RunOptions options, const Processor& processor) {
  options.engine = Engine::speculative;
  options.check_cost = {};

  CycleCounter counter(flow, CycleModel(processor, options.depth));
  Outcome outcome = run_without_leaps(flow, options, &counter);
  return {std::move(outcome), counter.model.cycles()};
}

}  // namespace urm
