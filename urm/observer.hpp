// What a run tells whoever certifies it: the way it left each block, in order.
#pragma once

#include <cstdint>
#include <span>

#include "urm/flow.hpp"
#include "urm/run.hpp"

namespace urm {

// One byte for each block: 1 if its Jump was taken, else 0.
using Ways = std::span<const std::uint8_t>;

// Rounds of one path, which an engine ran as one piece.
struct Lap {
  std::size_t from;    // Its first way.
  std::size_t length;  // The ways of a round.
  std::uint64_t rounds;

  [[nodiscard]] std::size_t end() const { return from + length * rounds; }
};

// Blocks that are done for good.
struct Retired {
  Ways ways;
  std::span<const Lap> laps{};  // Those among the ways, in order.
  bool overlapped = false;      // Whether the next blocks were already in flight.
};

class Observer {
 public:
  virtual ~Observer() = default;

  virtual void retire(const Retired& retired) = 0;

  // If this is true, `squash` gets each wrong path, starting with the block that was guessed wrong.
  [[nodiscard]] virtual bool wants_squashed() const { return false; }
  virtual void squash(Ways /*ways*/) {}

  // The run ends this many steps into the next block, before any conditional Jump.
  virtual void finish(std::uint32_t steps) = 0;
};

// urm::run as under Leaping::off, watched by `observer` unless that is null. It uses the threads of
// the caller's arena.
Outcome run_without_leaps(const Flow& flow, const RunOptions& options, Observer* observer);

// host::with_threads, for no more than kMostThreads.
void with_threads(unsigned threads, const std::function<void()>& work);

}  // namespace urm
