// Nested counting loops whose registers grow as polynomials, with early exits that test those.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "urm/program.hpp"

namespace test {

// R1 to R3 are inputs, R4 to R6 gather sums, and each depth of loop has a counter from R7 on.
class Nests {
 public:
  // `choose(n)` gives a number below n.
  explicit Nests(std::function<std::uint64_t(std::uint64_t)> choose) : choose_(std::move(choose)) {
    for (std::uint64_t count = choose_(4) == 0 ? 2 : 1; count > 0; --count) {
      add_loop();
    }
    for (std::uint64_t holder = 1; holder <= 3; ++holder) {
      input[urm::Register{holder}] = choose_(holder == 3 ? 5000 : 60);
    }
  }

  urm::Program program;
  urm::Store input;

 private:
  using Operation = urm::Operation;

  static constexpr std::uint64_t kFirstCounter = 7;
  static constexpr std::size_t kDeepest = 4;

  void add(Operation operation, std::uint64_t first, std::uint64_t second = 0,
           std::uint64_t target = 0) {
    program.push_back({operation, urm::Register{first}, urm::Register{second}, target});
  }

  std::uint64_t sum() { return 4 + choose_(3); }

  // Mostly an input, or the counter of a loop around.
  std::uint64_t bound() {
    const std::uint64_t kind = choose_(8);
    return kind == 0                    ? sum()
           : kind < 3 || exits_.empty() ? 1 + choose_(2)
                                        : kFirstCounter + choose_(exits_.size());
  }

  void add_loop() {
    const std::uint64_t counter = kFirstCounter + exits_.size();
    const std::uint64_t last = bound();
    choose_(5) == 0 ? add(Operation::transfer, bound(), counter) : add(Operation::zero, counter);
    const std::uint64_t head = program.size();
    exits_.push_back({head});
    add(Operation::jump, counter, last);
    for (std::uint64_t count = 1 + choose_(3); count > 0; --count) {
      add_statement();
    }
    add(Operation::successor, counter);
    add(Operation::jump, 1, 1, head);
    for (const std::uint64_t exit : exits_.back()) {
      program[exit].target = program.size();
    }
    exits_.pop_back();
  }

  void add_statement() {
    const std::uint64_t kind = choose_(16);
    if (kind < 9 - 2 * exits_.size() && exits_.size() < kDeepest) {
      add_loop();
    } else if (kind < 12) {
      add(Operation::successor, sum());
    } else if (kind < 15) {
      exits_[choose_(exits_.size())].push_back(program.size());
      const std::uint64_t growing = sum();
      add(Operation::jump, growing, choose_(2) == 0 ? 3 : 1 + choose_(8));
    } else {
      const std::uint64_t from = bound();
      add(Operation::transfer, from, sum());
    }
  }

  std::function<std::uint64_t(std::uint64_t)> choose_;
  std::vector<std::vector<std::uint64_t>> exits_;  // The Jumps out of each open loop.
};

}  // namespace test
