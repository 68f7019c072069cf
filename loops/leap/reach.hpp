// How far the bounds of a round let a loop go, from given numbers.
//
// A bound is a polynomial in the round k that must not be negative. A line such as 100 - 7k gives
// the last round by a division: 14. For 100 - k * k it takes bisection, and gives 10. The least of
// these over all bounds is how far the leap goes.
#pragma once

#include "loops/leap/shape.hpp"

namespace loops {

class Reach {
 public:
  explicit Reach(Budget& budget) : budget_(budget) {}

  // Returns false if not even round 0 is within the bounds.
  bool measure(const Round& round, std::span<const Value> values);

  // Whether no bound is ever passed. If one is: the last round before that, or an earlier one.
  [[nodiscard]] bool is_endless() const { return endless_; }
  [[nodiscard]] const Value& last() const { return last_; }

  // Whether each bound that is passed stands for Jumps whose gaps step over 0.
  [[nodiscard]] bool steps_over(const Round& round) const;

  // Adds a bound, by its coefficients. Returns false if round 0 is not within it.
  bool limit(const std::vector<Value>& bound);

  // Shape::ends.
  [[nodiscard]] const std::vector<bool>& ends() const { return ends_; }

 private:
  using Bound = std::vector<Value>;

  void lower(const Bound& bound);
  void search(const Bound& bound);
  void choose_ends();
  bool holds(const Bound& bound, const Value& last, std::vector<bool>& ends);

  std::vector<Bound> bounds_;  // The first `count_`. The others only keep their memory.
  std::size_t count_ = 0;
  bool endless_ = true;
  Value last_;
  Value scratch_;
  std::vector<bool> ends_;
  Budget& budget_;  // A unit is one polynomial evaluated.
};

}  // namespace loops
