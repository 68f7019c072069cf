// What the speculative engine counts.
#pragma once

#include <cstdint>
#include <vector>

namespace urm {

// Of one conditional Jump. Only guesses that retire count: none on a wrong path, none in a leap.
struct JumpStatistics {
  std::uint64_t instruction = 0;  // Counted from 0.
  std::uint64_t executed = 0;
  std::uint64_t taken = 0;
  std::uint64_t mispredicted = 0;
  std::uint64_t squashed_steps = 0;  // On the wrong paths that began here.

  bool operator==(const JumpStatistics&) const = default;
};

// These depend on the run, the predictor and the depth, and never on threads or timing.
struct Speculation {
  std::uint64_t conditional = 0;  // Conditional Jumps that were guessed, and retired.
  std::uint64_t mispredicted = 0;
  std::uint64_t squashed_steps = 0;
  std::uint64_t taken = 0;
  std::uint64_t storage_bits = 0;       // The predictor's.
  std::vector<JumpStatistics> jumps{};  // Those that ran, in the program's order.

  bool operator==(const Speculation&) const = default;
};

}  // namespace urm
