// A run that leaps over loops, and finds out if it never halts. It is what urm::run does.
#pragma once

#include "loops/argument.hpp"
#include "urm/observer.hpp"

namespace loops {

struct Leap;

// A state of the run, between any two instructions.
struct Origin {
  Value steps;
  std::uint64_t instruction;
  std::vector<Value> cells;
};

// An observer that also hears of whole loops.
class Certifier : public urm::Observer {
 public:
  // A whole loop from here, which is taken only if this returns true. If it has no last round, the
  // run then ends with it, and `finish` is not called.
  virtual bool leap(const Leap& leap) = 0;

  // The run never halts from `origin`, which is its first state or its present one, with `cells` as
  // terms. It ends here, without `finish`, unless the argument is too large and this returns false.
  virtual bool never_halts(const Origin& origin, const std::vector<Term>& cells,
                           const Argument& argument) = 0;
};

// `certifier` may be null. It uses the threads of the caller's arena.
urm::Outcome run(const Flow& flow, const urm::RunOptions& options, Certifier* certifier);

}  // namespace loops
