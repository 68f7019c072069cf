// Times the sequential engine against the speculative one, over predictors, depths and check costs,
// with leaps off and no certificate.
//
// Guesses are counted once, with free checks. A slow check would make that run far too long, so
// each cost is timed on as long an excerpt as fits the time allowed, the same for both engines.
// A round times everything once, so that a change in the machine's speed touches all alike.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "urm/lab/cycle_model.hpp"

namespace urm {

struct SweepPlan {
  std::vector<std::string> predictors;
  std::vector<std::uint32_t> depths;
  std::vector<std::chrono::nanoseconds> costs;  // Rising.
  unsigned threads = 0;
  std::uint64_t max_steps = 5'000'000;
  std::chrono::nanoseconds time = std::chrono::seconds(9);  // For the whole sweep, roughly.
  std::optional<unsigned> repeats{};  // Otherwise, as many as there is time for.
  // Gets the stage, and how much of it is done, from 0 to 1.
  std::function<void(const std::string& stage, double done)> progress{};
};

// Repeated timings of one run, in seconds.
struct Timing {
  std::vector<double> samples;  // Rising, and not empty.

  [[nodiscard]] double median() const;
  // Half the distance from the fastest to the slowest, as a part of the median.
  [[nodiscard]] double spread() const;
};

struct Sweep {
  // The sequential engine at one cost.
  struct Baseline {
    std::chrono::nanoseconds cost;
    std::uint64_t steps_before;
    std::uint64_t steps;
    std::uint64_t conditional;
    Timing timing;
  };

  // The speculative engine at one cost, on the steps of its baseline.
  struct Trial {
    std::uint64_t mispredicted;
    Timing timing;
    double speedup;
    // By the cycle model, with a check unit a thread. A cycle is this contender's time for a step
    // with free checks, and the latency is the baseline's time for a check.
    Cycles cycles;
    double modelled_seconds;
  };

  struct Contender {
    std::string predictor;
    std::uint32_t depth;
    Speculation speculation;  // Over all of `steps`.
    double seconds_per_step;  // With free checks.
    std::vector<Trial> trials;
    std::optional<double> break_even;  // In nanoseconds.
  };

  Status status;
  std::uint64_t steps;
  unsigned threads;
  double cores;  // How many the threads really got: fewer, if the machine is busy.
  unsigned repeats;
  std::vector<Baseline> baselines;
  std::vector<Contender> contenders;
};

Sweep sweep(const Flow& flow, const SweepPlan& plan);

// What speculation saves on each step at a cost. Both are in nanoseconds.
struct Saving {
  double cost;
  double saved;
};

// The cost from which speculation wins at every cost tried, if it wins at the last. Time is linear
// in the cost, so this lies on the line between the last loss and the first win. Costs rise.
std::optional<double> break_even(std::span<const Saving> savings);

}  // namespace urm
