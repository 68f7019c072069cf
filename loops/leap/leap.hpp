// A loop taken all at once. It is a plan for a proof, and is trusted no more than a guess is.
#pragma once

#include <memory>

#include "loops/leap/shape.hpp"

namespace loops {

struct Leap {
  const Shape* shape = nullptr;
  std::vector<Value> values;  // For its unknowns. The last is the number of the last round.
  bool endless = false;       // Then there is no last round, and what follows means nothing.
  bool steps_over = false;    // It is endless only since some gap steps over 0.
  std::vector<Value> end;     // The cells after it.
  Value steps;
  Value before{};  // The steps of the run until it starts.
};

// Whether a lemma about the round, for all numbers, is small enough to be stated and checked.
inline bool fits_a_lemma(const Round& round) {
  return round.largest <= std::min<std::size_t>(4000, 2'000'000 / round.cells);
}

// A leap written out with its numbers. Unknown 0 is its round, 1 that of an inner loop, and so on.
struct Nest {
  // A block with what its Jump compares, or else an inner loop.
  struct Part {
    BlockId block;
    std::uint8_t way = 0;
    Fraction left{};
    Fraction right{};
    std::unique_ptr<Nest> inner{};
  };

  Nest(const Flow& flow, const Leap& leap);
  Nest(const Flow& flow, const Round& of, std::vector<Fraction> values, Unknown level);

  std::vector<Fraction> cells;   // At the start of a round.
  std::optional<Fraction> last;  // Nothing if the loop can never be left.
  std::vector<Fraction> end;     // The cells after the last round.
  std::vector<Part> round;
  bool linear = true;  // Whether all those forms are linear and whole, in inner loops too.
};

// Nothing if its polynomials grow too large.
std::optional<Nest> nest_of(const Flow& flow, const Leap& leap);

}  // namespace loops
