#include "loops/leap/reach.hpp"

#include <algorithm>
#include <utility>

#include "urm/assertion.hpp"

namespace loops {
namespace {

bool never_falls(const std::vector<Value>& bound) {
  return std::all_of(bound.begin(), bound.end(), [](const Value& each) { return sgn(each) >= 0; });
}

bool is_linear(const std::vector<Value>& bound) {
  return bound.size() <= 2 ||
         std::all_of(bound.begin() + 2, bound.end(), [](const Value& each) { return each == 0; });
}

// Where the tangent at `round` comes to 0, rounded down; or nothing if it does not fall.
std::optional<Value> tangent_root(std::vector<Value> bound, const Value& round) {
  const Value height = peel(bound, true, round);
  const Value fall = peel(bound, true, round);
  if (fall <= 0) {
    return std::nullopt;
  }
  Value ahead;
  mpz_fdiv_q(ahead.get_mpz_t(), height.get_mpz_t(), fall.get_mpz_t());
  return round + ahead;
}

}  // namespace

bool Reach::measure(const Round& round, std::span<const Value> values) {
  count_ = round.bounds.size();
  bounds_.resize(std::max(bounds_.size(), count_));
  for (std::size_t index = 0; index < count_; ++index) {
    const std::vector<NumberedPolynomial>& coefficients = round.bounds[index].coefficients;
    Bound& bound = bounds_[index];
    bound.resize(coefficients.size());
    for (std::size_t power = 0; power < bound.size(); ++power) {
      evaluate(coefficients[power], values, bound[power]);
    }
    budget_.charge(bound.size());
    if (sgn(bound[0]) < 0) {
      return false;
    }
  }
  endless_ = true;
  for (const bool linear : {true, false}) {
    for (const Bound& bound : std::span(bounds_).first(count_)) {
      if (is_linear(bound) == linear) {
        lower(bound);
      }
    }
  }
  choose_ends();
  URM_ASSERT(endless_ || std::ranges::all_of(std::span(bounds_).first(count_), [&](Bound bound) {
               return peel(bound, true, last_) >= 0;
             }));
  return true;
}

bool Reach::limit(const Bound& bound) {
  if (sgn(bound[0]) < 0) {
    return false;
  }
  lower(bound);
  choose_ends();
  return true;
}

void Reach::lower(const Bound& bound) {
  if (never_falls(bound)) {
    return;
  }
  if (!is_linear(bound)) {
    search(bound);
    return;
  }
  // Most slopes are 1 or 2, and a shift is many times quicker than a division.
  scratch_ = -bound[1];
  if (mpz_popcount(scratch_.get_mpz_t()) == 1) {
    scratch_ = bound[0] >> mpz_scan1(scratch_.get_mpz_t(), 0);
  } else {
    scratch_ = bound[0] / scratch_;
  }
  if (std::exchange(endless_, false) || scratch_ < last_) {
    last_.swap(scratch_);
  }
}

// Finds the length of the answer by bisection, then tries Newton's method, and then bisects again.
void Reach::search(const Bound& bound) {
  constexpr int kMostTangents = 40;
  std::vector<bool> ends;
  Value fails = endless_ ? 2 : last_;
  while (holds(bound, fails, ends)) {
    if (!endless_) {
      return;
    }
    fails *= fails;
  }
  endless_ = false;
  last_ = 0;
  Value probe;
  for (int tangents = 0; fails - last_ > 1; (holds(bound, probe, ends) ? last_ : fails) = probe) {
    const bool far = fails > 4 * (last_ + 1);
    const auto root =
        !far && ++tangents < kMostTangents ? tangent_root(bound, probe) : std::nullopt;
    probe = far ? Value(sqrt(fails * (last_ + 1))) : root.value_or((last_ + fails) / 2);
    probe = std::clamp<Value>(probe, last_ + 1, fails - 1);
  }
}

bool Reach::holds(const Bound& bound, const Value& last, std::vector<bool>& ends) {
  if (never_falls(bound)) {
    ends.insert(ends.end(), bound.size(), false);
    return true;
  }
  budget_.charge(bound.size() * (4 + mpz_size(last.get_mpz_t())));
  for (const bool at_last : {false, true}) {
    Bound rest = bound;
    ends.push_back(at_last);
    if (peel(rest, at_last, last) >= 0 && holds(rest, last, ends)) {
      return true;
    }
    ends.pop_back();
  }
  return false;
}

// A bound that was shown to hold up to a later round may need another reason up to this one.
void Reach::choose_ends() {
  ends_.clear();
  for (const Bound& bound : std::span(bounds_).first(count_)) {
    if (is_linear(bound)) {
      for (std::size_t power = 1; power <= bound.size(); ++power) {
        ends_.push_back(power == 1 && bound.size() > 1 && sgn(bound[1]) < 0);
      }
    } else if (!holds(bound, last_, ends_)) {
      search(bound);
      choose_ends();
      return;
    }
  }
}

bool Reach::steps_over(const Round& round) const {
  for (std::size_t index = 0; index < count_; ++index) {
    const Bound& bound = bounds_[index];
    const std::optional<std::vector<Value>>& holes = round.bounds[index].holes;
    const auto is_hit = [&](const Value& hole) {
      return bound[1] == -1 ||
             mpz_congruent_p(bound[0].get_mpz_t(), hole.get_mpz_t(), bound[1].get_mpz_t()) != 0;
    };
    if (!never_falls(bound) &&
        (!holes || !is_linear(bound) || std::any_of(holes->begin(), holes->end(), is_hit))) {
      return false;
    }
  }
  return true;
}

}  // namespace loops
