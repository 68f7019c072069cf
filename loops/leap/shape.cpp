#include "loops/leap/shape.hpp"

#include <algorithm>

#include "algebra/recurrence.hpp"
#include "urm/assertion.hpp"

namespace loops {
namespace {

// One round, from any cells and parameters.
struct Transition {
  std::vector<Fraction> next;
  Fraction steps;
  Conditions needs;
};

void execute(const Block& block, int sign, Transition& transition) {
  urm::perform(block.moves, transition.next);
  transition.steps += Value(block.steps);
  if (block.exit != Exit::branch) {
    return;
  }
  const NumberedPolynomial gap = (transition.next[block.left] - transition.next[block.right]).top;
  if (sign == 0) {
    transition.needs.add(gap);
    transition.needs.add(-gap);
  } else {
    transition.needs.add_gap(gap * sign);
  }
}

void execute(const Shape& inner, std::vector<Fraction> values, Transition& transition) {
  for (const NumberedPolynomial& condition : inner.conditions) {
    transition.needs.add(Fraction(condition).at(values).top);
  }
  values.back() += Value(1);
  transition.steps += inner.round.steps.at(values);
  inner.round.advance(values);
  values.resize(inner.round.cells);
  transition.next = std::move(values);
}

Transition transition_of(const Flow& flow, const Round& round) {
  const std::vector<Fraction> start = unknowns(round.count);
  Transition transition{unknowns(flow.zero()), {}, {}};
  transition.next.emplace_back();
  std::size_t parameter = 0;
  for (const auto& [block, sign, inner] : round.plan.parts) {
    if (inner == nullptr) {
      execute(flow.blocks()[block], sign, transition);
    } else {
      execute(*inner, round.arguments(inner->round, transition.next, start, parameter), transition);
    }
  }
  transition.next.back() = start[flow.zero()];
  for (const std::int8_t trend : round.plan.trends) {
    const std::size_t own = transition.next.size();
    transition.needs.add(transition.next.emplace_back(unknown(own) + unknown(own + 1) * trend).top);
  }
  return transition;
}

Round::Bound bound_of(const NumberedPolynomial& key, const Conditions::Floor& floor,
                      const Round& round) {
  const Fraction slack = Fraction(key - floor.least).at(round.forms);
  Round::Bound bound{coefficients(slack.top, round.count)};
  if (!floor.firm) {
    bound.holes.emplace();
    for (const Value& hole : floor.holes) {
      bound.holes->push_back((hole - floor.least) * slack.bottom);
    }
  }
  return bound;
}

}  // namespace

// A negative constant keeps the key 0, and is never met.
Conditions::Floor* Conditions::raise(const NumberedPolynomial& condition) {
  if (condition.is_natural()) {
    return nullptr;
  }
  const Value least = -condition.floored(std::max<Value>(condition.content(), 1)).constant();
  Floor& floor = floors_.try_emplace(condition.primitive(), Floor{least}).first->second;
  floor.least = std::max(floor.least, least);
  return &floor;
}

void Conditions::add(const NumberedPolynomial& condition) {
  if (Floor* const floor = raise(condition)) {
    floor->firm = true;
  }
}

void Conditions::add_gap(const NumberedPolynomial& gap) {
  Floor* const floor = raise(gap - 1);
  const Value content = gap.content();
  if (floor != nullptr && content != 0 && gap.constant() % content == 0) {
    floor->holes.emplace_back(-gap.constant() / content);
  }
}

std::vector<NumberedPolynomial> Conditions::all() const {
  std::vector<NumberedPolynomial> conditions;
  conditions.reserve(floors_.size());
  for (const auto& [key, floor] : floors_) {
    conditions.push_back(key - floor.least);
  }
  return conditions;
}

Round::Round(const Flow& flow, Plan seen)
    : plan(std::move(seen)),
      cells(flow.zero() + 1),
      count(static_cast<Unknown>(cells + plan.trends.size())) {
  const Transition transition = transition_of(flow, *this);
  forms = closed_forms(transition.next);
  steps = transition.steps.at(forms).summed(count);
  for (const auto& [key, floor] : transition.needs.floors()) {
    bounds.push_back(bound_of(key, floor, *this));
  }
  for (Unknown each = 0; each < count; ++each) {
    const Fraction moved = forms[each] - unknown(each);
    if (moved.top.is_zero()) {
      continue;
    }
    moving.push_back(each);
    size += moved.top.size();
    // A cell that is set from others must start as if an earlier round had set it.
    if (const NumberedPolynomial misfit = coefficients(moved.top, count)[0]; !misfit.is_zero()) {
      bounds.insert(bounds.end(), {{{misfit}}, {{-misfit}}});
    }
  }
  for (const Bound& bound : bounds) {
    for (const NumberedPolynomial& each : bound.coefficients) {
      size += each.size();
    }
  }
  for (const Plan::Part& part : plan.parts) {
    size += 2 + (part.inner == nullptr ? 0 : 2 * part.inner->round.moving.size());
    largest = std::max(largest, part.inner == nullptr ? 0 : part.inner->round.largest);
  }
  largest = std::max(largest, size);
}

void Round::advance(std::vector<Fraction>& values) const {
  const std::vector<Fraction> before = values;
  for (const Unknown each : moving) {
    values[each] = forms[each].at(before);
  }
}

Shape::Shape(const Round& its_round, std::vector<bool> its_ends, std::uint64_t its_serial)
    : round(its_round), ends(std::move(its_ends)), serial(its_serial) {
  Conditions needs;
  auto end = ends.begin();
  for (const Round::Bound& bound : round.bounds) {
    for (std::vector<NumberedPolynomial> rest = bound.coefficients; !rest.empty();) {
      needs.add(peel(rest, *end++, unknown(round.count)));
    }
  }
  URM_ASSERT(end == ends.end());
  conditions = needs.all();
}

}  // namespace loops
