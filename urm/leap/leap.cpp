#include "urm/leap/leap.hpp"

#include <algorithm>

namespace urm {
namespace {

std::size_t nesting(const Leap& leap) {
  std::size_t inside = 0;
  for (const Leap::Part& part : leap.round) {
    inside = std::max(inside, part.inner ? nesting(*part.inner) : 0);
  }
  return inside + 1;
}

}  // namespace

std::vector<Linear> Leap::end() const {
  std::vector<Linear> cells = start;
  Linear rounds = last.value();
  ++rounds.constant;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    cells[cell].add(rounds, drift[cell]);
  }
  return cells;
}

StepCount::StepCount(const Flow& flow, const Leap& leap) {
  std::vector<Value> outer_rounds;
  sample(flow, leap, outer_rounds);
}

StepCount::StepCount(const Flow& flow, const Leap& leap, std::vector<Value>& outer_rounds) {
  sample(flow, leap, outer_rounds);
}

// A sampled round may lie past the last. That does no harm: it is the same polynomial.
void StepCount::sample(const Flow& flow, const Leap& leap, std::vector<Value>& outer_rounds) {
  differences_.resize(nesting(leap));
  outer_rounds.emplace_back();
  for (Value& steps : differences_) {
    for (const Leap::Part& part : leap.round) {
      if (part.inner) {
        steps += StepCount(flow, *part.inner, outer_rounds)
                     .of_rounds(part.inner->last->at(outer_rounds) + 1);
      } else {
        steps += flow.blocks()[part.block].steps;
      }
    }
    ++outer_rounds.back();
  }
  outer_rounds.pop_back();
  for (std::size_t order = 1; order < differences_.size(); ++order) {
    for (std::size_t index = differences_.size(); index-- > order;) {
      differences_[index] -= differences_[index - 1];
    }
  }
  while (differences_.size() > 1 && differences_.back() == 0) {
    differences_.pop_back();
  }
}

Value StepCount::of_rounds(const Value& rounds) const {
  Value steps = differences_[0] * rounds;
  Value binomial;
  for (std::size_t order = 1; order < differences_.size(); ++order) {
    mpz_bin_ui(binomial.get_mpz_t(), rounds.get_mpz_t(), order + 1);
    steps += differences_[order] * binomial;
  }
  return steps;
}

Value StepCount::rounds_within(const Value& rounds, const Value& steps) const {
  if (of_rounds(rounds) <= steps) {
    return rounds;
  }
  if (differences_.size() == 1) {
    return steps / differences_[0];
  }
  Value fits = 0;
  for (Value too_many = std::min<Value>(rounds, steps + 1); too_many - fits > 1;) {
    const Value middle = (fits + too_many) / 2;
    (of_rounds(middle) <= steps ? fits : too_many) = middle;
  }
  return fits;
}

}  // namespace urm
