// Finds how often a loop goes round. It tries a round on a copy of the cells, and solves each inner
// loop on the way. It guesses that the counts of those stay as they are; failing that, it tries
// another round and guesses that they move in a line, and so on. The bounds of the round that this
// makes say how long the guess is right.
//
// If an inner loop goes round 5, 7 and 9 times in three rounds, the guess is 5 + 2k. It is kept
// only if the bounds then allow a round that was not tried.
#pragma once

#include <deque>
#include <unordered_map>

#include "loops/leap/history.hpp"
#include "loops/leap/leap.hpp"
#include "loops/leap/reach.hpp"

namespace loops {

class Solver {
 public:
  // A unit of the budget is about one operation on a number.
  Solver(const Flow& flow, const History& history, Budget& budget)
      : flow_(flow), history_(history), budget_(budget) {}

  // The leap from `cells` over the rounds that go as `round` does, within `most_steps`; or null
  // if they are too few. It lasts until the next call. A loop that never ends passes `most_steps`,
  // unless `cut_endless`.
  Leap* solve(std::span<const Item> round, std::span<const Value> cells,
              const std::optional<Value>& most_steps, bool cut_endless);

 private:
  struct Known {
    std::optional<Round> round;  // Nothing if it has no closed form.
    std::deque<Shape> shapes;
  };
  struct Hash {
    std::size_t operator()(const Plan& plan) const;
  };

  // What solving a loop at one depth works on. It is kept so that its numbers keep their memory.
  struct Level {
    explicit Level(Budget& budget) : reach(budget) {}

    Leap leap;
    Known* known = nullptr;
    Reach reach;
    Plan plan;
    std::vector<Value> cells;
    std::vector<Plan::Part> parts;
    std::vector<std::vector<Value>> counts;  // The inner loops' numbers, in each round tried.
  };

  bool find(std::span<const Item> round, std::span<const Value> cells, std::size_t depth);
  bool try_round(std::span<const Item> round, std::size_t depth);
  static bool extrapolate(Level& level, std::size_t cells);
  Known& known(const Plan& plan);
  bool stay_within(Level& level, const Value& steps);
  void choose_shape(Level& level);
  void finish(Level& level, std::span<const Value> cells);

  const Flow& flow_;
  const History& history_;
  Budget& budget_;
  std::deque<Level> levels_;
  std::unordered_map<Plan, Known, Hash> known_;
  std::size_t known_size_ = 0;
  std::uint64_t shapes_ = 0;
  std::uint64_t give_up_at_ = 0;
};

}  // namespace loops
