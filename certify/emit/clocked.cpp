#include "certify/emit/clocked.hpp"

#include <algorithm>

namespace certify {

// The unknowns keep their order, and so do the bounds, which the ends of a shape refer to.
const loops::Shape& ClockedLeaps::restate(const loops::Shape& plain) {
  auto known = shapes_.find(plain.serial);
  if (known == shapes_.end()) {
    loops::Plan plan = plain.round.plan;
    for (loops::Plan::Part& part : plan.parts) {
      part.inner = part.inner == nullptr ? nullptr : &restate(*part.inner);
    }
    known = shapes_.try_emplace(plain.serial, flow_, std::move(plan), plain).first;
    size_ += known->second.round.size + flow_.zero();
  }
  return known->second.shape;
}

const loops::Leap* ClockedLeaps::restate(const loops::Leap& plain) {
  constexpr std::size_t kMostSize = 120'000;
  if (size_ > kMostSize) {
    shapes_.clear();
    size_ = 0;
  }
  try {
    leap_.shape = &restate(*plain.shape);
  } catch (const urm::TooHard&) {
    return nullptr;
  }
  const auto behind_clock = [](const std::vector<urm::Value>& from, std::vector<urm::Value>& to) {
    to.resize(from.size() + 1);
    std::ranges::copy(from, to.begin() + 1);
  };
  behind_clock(plain.values, leap_.values);
  behind_clock(plain.end, leap_.end);
  leap_.values[0] = plain.before;
  leap_.end[0] = plain.before + plain.steps;
  leap_.endless = plain.endless;
  leap_.steps_over = plain.steps_over;
  return &leap_;
}

loops::Induction* ClockedArgument::restate(const loops::Induction& plain) {
  if (const auto known = inductions_.find(&plain); known != inductions_.end()) {
    return known->second;
  }
  loops::Induction* const made = inductions_[&plain] = &arguments_.inductions.emplace_back(plain);
  std::size_t spare = plain.count->variables;
  for (const loops::CutPoint& point : plain.cut_points) {
    for (const algebra::Term each : point.variables) {
      spare = std::max(spare, each->variables);
    }
  }
  const algebra::Term clock = plain.count->terms->variable(spare);
  for (loops::CutPoint& point : made->cut_points) {
    point.instruction *= 2;
    point.variables.push_back(clock);
    point.cells.insert(point.cells.begin(), clock);
    point.onward = restate(*point.onward, clock);
  }
  return made;
}

loops::Argument* ClockedArgument::restate(const loops::Argument& plain, algebra::Term clock) {
  loops::Argument* const made = arguments_.add(plain);
  if (const urm::Stretch* const stretch = plain.stretch) {
    const auto [known, fresh] = stretches_.try_emplace(stretch);
    if (fresh) {
      known->second = flow_.stretch(2 * stretch->entry, 2 * stretch->steps);
    }
    made->stretch = &known->second;
    clock = after(clock, stretch->steps);
  }
  if (plain.arrival.induction != nullptr) {
    made->arrival.induction = restate(*plain.arrival.induction);
    made->arrival.values.push_back(clock);
  }
  for (loops::Argument*& next : made->next) {
    next = restate(*next, clock);
  }
  return made;
}

}  // namespace certify
