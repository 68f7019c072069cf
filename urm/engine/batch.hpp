// Half a window: guesses that were made one after another, and are checked and retired together.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include <tbb/task_group.h>

#include "urm/engine/watch.hpp"
#include "urm/observer.hpp"

namespace urm {

// The operands of a block's Jump, as the front end saw them. Only a check compares them.
struct Guess {
  std::uint64_t left;
  std::uint64_t right;
  const Block* block;
};

class Batch {
 public:
  Batch(const Watch& watch, std::size_t capacity, std::size_t most_moves)
      : guesses(capacity), ways(capacity), overwritten(capacity * most_moves), watch_(watch) {}
  ~Batch() noexcept { cancel(); }
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;

  // Hands the first `size` guesses to TBB tasks. Unless `breakable`, not even the watch stops them.
  void start_checks(bool breakable);

  // Waits for the checks, and helps with them. Returns how many guesses, from the first, are right.
  // That means nothing if the watch broke the checks off, so the caller looks at the watch next.
  std::size_t await_checks();

  // Drops the checks that have not run.
  void cancel();

  std::vector<Guess> guesses;
  std::vector<std::uint8_t> ways;
  std::vector<std::uint64_t> overwritten;  // The old value for each move, to undo it.
  std::size_t size = 0;
  std::size_t moves = 0;
  std::uint64_t steps = 0;

 private:
  [[nodiscard]] bool wrong(std::size_t index) const {
    return (guesses[index].left == guesses[index].right) != (ways[index] != 0);
  }
  void check_slowly(std::size_t from, std::size_t to, bool breakable);

  const Watch& watch_;
  std::atomic<std::size_t> first_wrong_ = 0;
  tbb::task_group tasks_;
};

}  // namespace urm
