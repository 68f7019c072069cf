// What the speculative engine counts.
#pragma once

#include <cstdint>

namespace urm {

// These depend on the run, the predictor and the depth, and never on threads or timing.
struct Speculation {
  std::uint64_t conditional = 0;  // Conditional Jumps that were guessed, and retired.
  std::uint64_t mispredicted = 0;
  std::uint64_t squashed_steps = 0;

  bool operator==(const Speculation&) const = default;
};

}  // namespace urm
