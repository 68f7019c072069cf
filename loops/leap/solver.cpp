#include "loops/leap/solver.hpp"

#include <algorithm>

#include "urm/assertion.hpp"

namespace loops {
namespace {

constexpr std::size_t kDeepestNesting = 12;
constexpr std::size_t kHighestDegree = 3;   // Of an inner loop's count, in the round around it.
constexpr std::size_t kMostKnown = 60'000;  // In the measure of Round::size.
constexpr std::uint64_t kMostWork = 1U << 22U;
constexpr std::uint64_t kWorkOnSymbols = 40;  // For each unit of that measure.

// The reasons for the bounds of an inner loop may differ. Those of the first round are kept.
bool alike(const Plan::Part& a, const Plan::Part& b) {
  return a == b || (a.inner != nullptr && b.inner != nullptr && &a.inner->round == &b.inner->round);
}

void copy(std::span<const Value> from, std::vector<Value>& to) {
  to.resize(std::max(to.size(), from.size()));
  std::copy(from.begin(), from.end(), to.begin());
}

}  // namespace

std::size_t Solver::Hash::operator()(const Plan& plan) const {
  constexpr std::size_t kPrime = 1'000'003;
  std::size_t hash = plan.trends.size();
  for (const auto& [block, sign, inner] : plan.parts) {
    hash = hash * kPrime + (inner != nullptr ? inner->serial : 3 * block + (sign > 0 ? 1 : 0));
  }
  return hash;
}

Solver::Known& Solver::known(const Plan& plan) {
  const auto [entry, fresh] = known_.try_emplace(plan);
  if (fresh) {
    std::size_t size = plan.parts.size();
    try {
      size = entry->second.round.emplace(flow_, plan).size;
    } catch (const TooHard&) {
      // It stays without a round.
    }
    known_size_ += size + flow_.zero();
    budget_.charge(kWorkOnSymbols * (size + flow_.zero() / 2));
  }
  return entry->second;
}

// Runs one round on the level's cells. Returns false if it goes another way.
bool Solver::try_round(std::span<const Item> round, std::size_t depth) {
  Level& level = levels_[depth];
  std::vector<Value>& cells = level.cells;
  std::vector<Value>& counts = level.counts.emplace_back();
  level.parts.clear();
  for (const Item item : round) {
    if (history_.is_loop(item)) {
      if (!find(history_.round(item), cells, depth + 1) || levels_[depth + 1].reach.is_endless()) {
        return false;
      }
      const Leap& inner = levels_[depth + 1].leap;
      choose_shape(levels_[depth + 1]);
      finish(levels_[depth + 1], cells);
      level.parts.push_back({inner.shape->round.plan.parts[0].block, 0, inner.shape});
      counts.insert(counts.end(), inner.values.begin() + std::ssize(cells), inner.values.end());
      cells.swap(levels_[depth + 1].leap.end);
      continue;
    }
    const Block& block = flow_.blocks()[item / 2];
    budget_.charge(1 + block.moves.size());
    urm::perform(block.moves, cells);
    const int gap = block.exit == Exit::branch ? cmp(cells[block.left], cells[block.right]) : 0;
    level.parts.push_back({item / 2, static_cast<std::int8_t>(std::clamp(gap, -1, 1))});
    if (way_of(flow_, level.parts.back()) != item % 2) {
      return false;
    }
  }
  return true;
}

// Makes parameters of the counts and their differences, without the signs. Returns whether the last
// round that was tried went as those before it foretold.
bool Solver::extrapolate(Level& level, std::size_t cells) {
  bool foretold = true;
  std::vector<Value>& values = level.leap.values;
  level.plan.trends.clear();
  std::vector<Value> differences;
  for (std::size_t which = 0; which < level.counts[0].size(); ++which) {
    differences.clear();
    for (const std::vector<Value>& counts : level.counts) {
      differences.push_back(counts[which]);
    }
    for (std::size_t order = 1; order < differences.size(); ++order) {
      for (std::size_t index = differences.size(); index-- > order;) {
        differences[index] -= differences[index - 1];
      }
    }
    while (differences.size() > 1 && differences.back() == 0) {
      differences.pop_back();
    }
    foretold = foretold && differences.size() < level.counts.size();
    int sign = 1;
    for (auto each = differences.begin(); each != differences.end(); ++each) {
      const auto next = std::find_if(each + 1, differences.end(), [](auto& d) { return d != 0; });
      const int next_sign = next == differences.end() ? 0 : sgn(*next);
      values.resize(cells + level.plan.trends.size());
      values.emplace_back(abs(*each));
      level.plan.trends.push_back(static_cast<std::int8_t>(sign * next_sign));
      sign = next_sign;
    }
  }
  values.resize(cells + level.plan.trends.size() + 1);
  return foretold;
}

// A guess counts only if it is right about a round that was not tried.
bool Solver::find(std::span<const Item> round, std::span<const Value> cells, std::size_t depth) {
  if (depth == kDeepestNesting || budget_.spent() > give_up_at_) {
    return false;
  }
  Level& level = depth < levels_.size() ? levels_[depth] : levels_.emplace_back(budget_);
  copy(cells, level.cells);
  level.counts.clear();
  budget_.charge(cells.size());
  for (std::size_t tried = 0; tried <= kHighestDegree + 1 && try_round(round, depth); ++tried) {
    if (tried == 0) {
      level.plan.parts = level.parts;
      copy(cells, level.leap.values);
    } else if (!std::equal(level.parts.begin(), level.parts.end(), level.plan.parts.begin(),
                           alike)) {
      return false;
    }
    // Working out a new round costs far more than trying another.
    if (!extrapolate(level, cells.size()) && !known_.contains(level.plan)) {
      continue;
    }
    level.known = &known(level.plan);
    if (level.known->round && level.reach.measure(*level.known->round, level.leap.values) &&
        (level.reach.is_endless() || level.reach.last() > tried)) {
      return true;
    }
    if (!level.known->round || level.plan.trends.empty()) {
      return false;
    }
  }
  return false;
}

void Solver::choose_shape(Level& level) {
  std::deque<Shape>& shapes = level.known->shapes;
  const Round& round = level.known->round.value();
  const auto same = std::find_if(shapes.begin(), shapes.end(), [&](const Shape& each) {
    return each.ends == level.reach.ends();
  });
  if (same == shapes.end()) {
    known_size_ += round.size;
    budget_.charge(kWorkOnSymbols * round.size / 2);
  }
  level.leap.shape =
      same != shapes.end() ? &*same : &shapes.emplace_back(round, level.reach.ends(), ++shapes_);
}

void Solver::finish(Level& level, std::span<const Value> cells) {
  Leap& leap = level.leap;
  const Round& round = leap.shape->round;
  leap.values.back() = level.reach.last() + 1;
  leap.end.resize(cells.size());
  auto moving = round.moving.begin();
  for (Unknown cell = 0; cell < cells.size(); ++cell) {
    if (moving != round.moving.end() && *moving == cell) {
      round.forms[*moving++].at(leap.values, leap.end[cell]);
    } else {
      leap.end[cell] = cells[cell];
    }
  }
  round.steps.at(leap.values, leap.steps);
  --leap.values.back();
  URM_ASSERT(std::ranges::all_of(leap.shape->conditions, [&](const NumberedPolynomial& each) {
    Value value;
    evaluate(each, leap.values, value);
    return value >= 0;
  }));
  budget_.charge(2 * cells.size());
}

// The steps through a round are one more bound on it.
bool Solver::stay_within(Level& level, const Value& steps) {
  const Round& round = level.known->round.value();
  std::vector<Fraction> values(level.leap.values.begin(), level.leap.values.end());
  values.back() = unknown(0) + 1;
  std::vector<Value> bound;
  for (const NumberedPolynomial& each : coefficients((steps - round.steps.at(values)).top, 0)) {
    bound.push_back(each.constant());
  }
  return level.reach.limit(bound);
}

Leap* Solver::solve(std::span<const Item> round, std::span<const Value> cells,
                    const std::optional<Value>& most_steps, bool cut_endless) {
  if (known_size_ > kMostKnown) {
    known_.clear();
    known_size_ = 0;
  }
  give_up_at_ = budget_.spent() + kMostWork;
  if (!find(round, cells, 0)) {
    return nullptr;
  }
  Level& level = levels_[0];
  Leap& leap = level.leap;
  choose_shape(level);
  leap.values.back() = 0;
  const bool cut = cut_endless && most_steps;
  if (cut && level.reach.is_endless()) {
    if (!stay_within(level, *most_steps)) {
      return nullptr;
    }
    choose_shape(level);
  }
  // Only linear gaps can be proved to step over 0.
  const std::optional<Nest> nest =
      !cut && !level.reach.is_endless() && level.reach.steps_over(leap.shape->round)
          ? nest_of(flow_, leap)
          : std::nullopt;
  leap.steps_over = nest && nest->linear;
  leap.endless = level.reach.is_endless() || leap.steps_over;
  if (leap.endless) {
    return &leap;
  }
  finish(level, cells);
  if (most_steps && leap.steps > *most_steps) {
    if (!stay_within(level, *most_steps)) {
      return nullptr;
    }
    choose_shape(level);
    finish(level, cells);
  }
  return &leap;
}

}  // namespace loops
