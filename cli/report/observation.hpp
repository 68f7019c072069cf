// What the speculative engine did in the first part of a run: counts for every instruction, and a
// bounded sample of its windows, guess by guess.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "urm/flow.hpp"
#include "urm/run.hpp"

namespace cli {

struct ObservedGuess {
  std::uint64_t instruction;
  bool taken;        // As guessed.
  std::string left;  // The operands, for people.
  std::string right;
  std::uint64_t omitted;  // Guesses just before this one that are left out.
};

// Guesses that were checked together, and those behind them if one was wrong.
struct ObservedWindow {
  std::uint64_t number;      // From 1.
  std::uint64_t first_step;  // The steps before it.
  std::uint64_t entry;       // Its first instruction.
  std::uint64_t steps;       // Those that retired.
  std::uint64_t retired;     // Guesses, with a wrong one that was put right.
  std::uint64_t squashed;    // Guesses behind the wrong one.
  bool overlapped;           // The next window filled while this one was checked.
  std::vector<ObservedGuess> guesses{};
  std::optional<std::size_t> wrong{};  // In `guesses`.
};

struct Observation {
  // For each instruction: how often it went on to the next, and how often it jumped.
  using Counts = std::vector<std::array<std::uint64_t, 2>>;

  Counts left;
  Counts mispredicted;  // By the way that it really went.
  std::vector<ObservedWindow> windows{};
  std::uint64_t all_windows = 0;
  urm::Outcome outcome{};
  bool whole = false;  // It covers the whole run.
};

// Runs again, without leaps, what ended as `certified`, or the first part of it if that is long.
Observation observe(const urm::Flow& flow, urm::RunOptions options, const urm::Outcome& certified);

}  // namespace cli
