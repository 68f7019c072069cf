#include "loops/leap/leap.hpp"

#include <algorithm>

namespace loops {
namespace {

bool is_line(const Fraction& form) {
  return form.bottom == 1 && form.top.degree() <= 1;
}

}  // namespace

Nest::Nest(const Flow& flow, const Leap& leap)
    : Nest(flow, leap.shape->round, {leap.values.begin(), leap.values.end()}, 0) {
  if (leap.endless) {
    last.reset();
  }
}

Nest::Nest(const Flow& flow, const Round& of, std::vector<Fraction> values, Unknown level)
    : last(values.back()), end(values) {
  end.back() += Value(1);
  of.advance(end);
  end.resize(of.cells);
  values.back() = unknown(level);
  of.advance(values);
  cells.assign(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(of.cells));
  linear = is_line(*last) && std::all_of(cells.begin(), cells.end(), is_line);

  std::vector<Fraction> now = cells;
  std::size_t parameter = 0;
  for (const Plan::Part& planned : of.plan.parts) {
    Part& part = round.emplace_back(Part{planned.block});
    if (planned.inner != nullptr) {
      const Round& inner = planned.inner->round;
      part.inner = std::make_unique<Nest>(
          flow, inner, of.arguments(inner, std::move(now), values, parameter), level + 1);
      now = part.inner->end;
      linear = linear && part.inner->linear;
      continue;
    }
    const Block& block = flow.blocks()[part.block];
    urm::perform(block.moves, now);
    if (block.exit == Exit::branch) {
      part = {part.block, way_of(flow, planned), now[block.left], now[block.right]};
    }
  }
}

std::optional<Nest> nest_of(const Flow& flow, const Leap& leap) {
  try {
    return Nest(flow, leap);
  } catch (const TooHard&) {
    return std::nullopt;
  }
}

}  // namespace loops
