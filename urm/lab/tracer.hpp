// Tells of a run step by step, as it happens, in memory that does not grow with its length.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "urm/flow.hpp"
#include "urm/run.hpp"

namespace urm {

enum class Verdict : std::uint8_t {
  none,  // Nothing was guessed.
  right,
  wrong,
  squashed,  // The step is on a wrong path.
};

struct TracedStep {
  std::uint64_t number;       // From 1. A wrong path counts on from its Jump.
  std::uint64_t instruction;  // Counted from 0, as `next` is.
  std::uint64_t next;
  bool conditional;
  bool taken;  // On a wrong path, as guessed.
  Verdict verdict;
  std::span<const std::string> values;  // After the step, in decimal: one for each Flow::registers.
};

using StepSink = std::function<void(const TracedStep&)>;

// Of `options`, this heeds the step limit, the timeout and the interrupt.
Outcome trace(const Flow& flow, const RunOptions& options, const StepSink& sink);

// The same, on the speculative engine with the predictor and the depth of `options`. Each wrong
// guess is followed by the steps that it squashed. Of the statistics, it sets only `conditional`,
// `mispredicted` and `squashed_steps`.
Outcome trace_speculation(const Flow& flow, const RunOptions& options, const StepSink& sink);

}  // namespace urm
