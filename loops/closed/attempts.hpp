// Attempts at a closed set around one state, each with classes of another fineness. They take
// turns, and the coarser ones get more of the work.
//
// Gaps of 0 and of more than 0 may be enough to tell apart. A machine that needs an odd gap in one
// phase and an even one in the next reaches a halt that way, and succeeds with remainders by 2.
#pragma once

#include <list>

#include "loops/closed/interpreter.hpp"

namespace loops::closed {

class Attempts {
 public:
  Attempts(ControlGraph& graph, Origin origin);
  Attempts(const Attempts&) = delete;
  Attempts& operator=(const Attempts&) = delete;

  // Takes one attempt a little further, and gives its set if that ends it with one.
  std::optional<Set> advance();

  [[nodiscard]] bool are_over() const { return attempts_.empty(); }
  // A unit is about one operation on a vector.
  [[nodiscard]] std::uint64_t work() const { return budget_.spent(); }

 private:
  struct Attempt {
    Fineness fineness;
    std::uint64_t weight;  // How many times its work counts.
    std::uint64_t counted;
    std::optional<AbstractInterpreter> interpreter{};
  };

  std::optional<Set> begin();

  ControlGraph& graph_;
  Origin origin_;
  Budget budget_;
  Trees trees_;
  std::list<Attempt> attempts_;
};

}  // namespace loops::closed
