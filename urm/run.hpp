// Runs a program, without a certificate. certify::run does the same with one.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "input/limits.hpp"
#include "urm/program.hpp"
#include "urm/speculation.hpp"

namespace urm {

enum class Engine { speculative, sequential };

enum class Leaping { automatic, on, off };

constexpr std::uint32_t kMostDepth = 1U << 20U;
constexpr unsigned kMostThreads = 256;

struct RunOptions {
  Engine engine = Engine::speculative;
  std::string predictor = "stride";
  std::uint32_t depth = 1024;  // The most guesses in flight.
  unsigned threads = 0;        // In all, if so many can start; 0 for one a core.
  std::chrono::nanoseconds check_cost{0};
  Leaping leap = Leaping::automatic;
  std::optional<Value> max_steps{};  // 1 or more.
  std::optional<std::chrono::nanoseconds> timeout{};
  input::Limits limits{};
  // The run stops soon after this turns true.
  const std::atomic<bool>* interrupt = nullptr;
  // Called a few times a second with the steps so far, once the run has taken a second.
  std::function<void(const Value& steps)> progress{};
  // With `max_steps`: a loop that never ends is leapt up to that step, and is not reported.
  bool through_endless = false;
};

enum class Status { halted, step_limit, timeout, diverges, interrupted };

// As in JSON: "halted", "step-limit" and so on.
std::string_view to_string(Status status);

// A loop that can never be left. Instructions count from 0.
struct Endless {
  // A conditional Jump that always goes the same way.
  struct Jump {
    std::uint64_t instruction;
    bool taken;
    std::string why;  // As in "R2 stays even and R1 is 7".
  };

  // The run comes to `instruction` only where the tests of one of its cases hold.
  struct Case {
    std::uint64_t instruction;
    std::string tests;  // As in "R4 - R5 >= 2 and R6 = R7". Empty if there are none.
  };

  std::vector<std::uint64_t> instructions;
  std::vector<Jump> jumps;
  std::vector<Case> invariant{};  // Empty if the loop goes the same way in every round.
};

// If the run diverges, the steps, the instruction and the registers are those on entering the loop,
// or those of a state in which the invariant holds.
struct Outcome {
  Status status = Status::halted;
  Value steps;
  std::uint64_t instruction = 0;  // The next one, counted from 0.
  Store registers;                // Those that do not hold 0.
  Speculation speculation;        // All 0 for the sequential engine.
  Value leapt{};                  // Those of the steps that were taken in leaps.
  Endless endless{};              // If it diverges.
};

// Throws input::Error for an option that makes no sense.
Outcome run(const Program& program, const Store& input, const RunOptions& options = {});

}  // namespace urm
