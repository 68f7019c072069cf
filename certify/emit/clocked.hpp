// The engines and the searches work on the plain program. A certificate is about that program with
// a clock, so what they find is restated here, with the clock as one more cell.
//
// A leap's closed forms then include its steps: k rounds of `J(1,2,5) S(2) J(1,1,1)` take the clock
// from c to c + 3k. In an argument that the run never halts, the clock may hold any number.
#pragma once

#include <map>
#include <unordered_map>

#include "loops/argument.hpp"
#include "loops/leap/leap.hpp"

namespace certify {

class ClockedLeaps {
 public:
  // `flow` has a clock.
  explicit ClockedLeaps(const urm::Flow& flow) : flow_(flow) {}

  // It lasts until the next call, and is null if its
  // polynomials grow too large.
  const loops::Leap* restate(const loops::Leap& plain);

 private:
  struct Restated {
    Restated(const urm::Flow& flow, loops::Plan plan, const loops::Shape& plain)
        : round(flow, std::move(plan)), shape(round, plain.ends, plain.serial) {}

    loops::Round round;
    loops::Shape shape;
  };

  const loops::Shape& restate(const loops::Shape& plain);

  const urm::Flow& flow_;
  std::unordered_map<std::uint64_t, Restated> shapes_;  // By Shape::serial.
  std::size_t size_ = 0;                                // In the measure of Round::size.
  loops::Leap leap_;
};

class ClockedArgument {
 public:
  // `flow` has a clock, which is at `clock` where `plain` starts. That applies no lemma.
  ClockedArgument(const urm::Flow& flow, const loops::Argument& plain, algebra::Term clock)
      : flow_(flow), root_(restate(plain, clock)) {}

  [[nodiscard]] const loops::Argument& argument() const { return *root_; }

 private:
  loops::Argument* restate(const loops::Argument& plain, algebra::Term clock);
  loops::Induction* restate(const loops::Induction& plain);

  const urm::Flow& flow_;
  loops::Arguments arguments_;
  std::map<const loops::Induction*, loops::Induction*> inductions_;
  std::map<const urm::Stretch*, urm::Stretch> stretches_;
  loops::Argument* root_;
};

}  // namespace certify
