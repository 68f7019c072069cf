#include "urm/leap/solver.hpp"

namespace urm {
namespace {

// Each level doubles the passes over what is inside it.
constexpr std::size_t kDeepestNesting = 12;

// The last round that `bounds` allow at this level, as a form in the outer rounds. The tightest
// bound in the first outer round decides. Returns false if its form is not whole.
bool find_last(const std::vector<Linear>& bounds, std::size_t level, std::optional<Linear>& last) {
  std::optional<Value> least;
  for (const Linear& bound : bounds) {
    if (bound.slope(level) >= 0) {
      continue;
    }
    const Value fall = -bound.slope(level);
    Linear candidate{fall == 1 ? bound.constant : bound.constant / fall};
    if (least && (candidate.constant > *least || (candidate.constant == *least && last))) {
      continue;
    }
    least = candidate.constant;
    bool whole = true;
    for (std::size_t outer = 0; outer < level; ++outer) {
      whole = whole && bound.slope(outer) % fall == 0;
      candidate.set_slope(outer, bound.slope(outer) / fall);
    }
    last = whole ? std::optional(std::move(candidate)) : std::nullopt;
  }
  return last || !least;
}

// A bound holds in all rounds if it holds in the worst: the first, or the last if it falls.
void pass_outwards(std::vector<Linear>& bounds, std::size_t level, const Linear& last,
                   std::vector<Linear>& outer) {
  bounds.push_back(last);
  for (Linear& bound : bounds) {
    const Value slope = bound.slope(level);
    bound.set_slope(level, 0);
    if (slope < 0) {
      bound.add(last, slope);
    }
    if (!bound.is_constant()) {
      outer.push_back(std::move(bound));
    }
  }
}

}  // namespace

// Returns false unless the Jump goes this way in the first round, and can be proved to in others.
bool Solver::execute(BlockId id, bool taken, Pass& pass) {
  const Block& block = flow_.blocks()[id];
  for (const Move& move : block.moves) {
    pass.cells[move.to] = pass.cells[move.from];
    pass.cells[move.to].constant += move.add;
  }
  if (block.exit != Exit::branch) {
    return true;
  }
  const Linear& left = pass.cells[block.left];
  const Linear& right = pass.cells[block.right];
  if (pass.comparisons != nullptr) {
    pass.comparisons->push_back({id, taken, left, right});
  }
  if (taken || left.constant == right.constant) {
    return taken && left == right;
  }
  if (left.slopes != right.slopes) {
    Linear gap = left.constant > right.constant ? left - right : right - left;
    // A gap that steps over 0 needs no bound. Any other must keep its sign.
    if (mpz_divisible_p(gap.constant.get_mpz_t(), gap.slope_divisor().get_mpz_t()) != 0) {
      --gap.constant;
      pass.bounds.push_back(std::move(gap));
    }
  }
  return true;
}

bool Solver::execute(std::span<const Item> round, Pass& pass, std::size_t level) {
  work_ += pass.cells.size();
  for (const Item item : round) {
    ++work_;
    if (!history_.is_loop(item)) {
      pass.parts.push_back({item / 2, static_cast<std::uint8_t>(item % 2)});
      if (!execute(item / 2, item % 2 != 0, pass)) {
        return false;
      }
      continue;
    }
    std::optional<Leap> inner = solve(history_.round(item), pass, level + 1);
    if (!inner || !inner->last) {
      return false;
    }
    pass.cells = inner->end();
    pass.parts.push_back({inner->head, 0, std::make_unique<Leap>(std::move(*inner))});
  }
  return true;
}

// A first pass finds what a round adds. The second, from round k, must add the same.
std::optional<Leap> Solver::solve(std::span<const Item> round, Pass& outer, std::size_t level) {
  Pass first{outer.cells};
  if (level == kDeepestNesting || !execute(round, first, level)) {
    return std::nullopt;
  }
  Leap leap;
  leap.drift.resize(outer.cells.size());
  for (std::size_t cell = 0; cell < outer.cells.size(); ++cell) {
    if (first.cells[cell].slopes != outer.cells[cell].slopes) {
      return std::nullopt;
    }
    leap.drift[cell] = first.cells[cell].constant - outer.cells[cell].constant;
  }
  Pass any{.cells = outer.cells, .comparisons = outer.comparisons};
  for (std::size_t cell = 0; cell < outer.cells.size(); ++cell) {
    any.cells[cell].set_slope(level, leap.drift[cell]);
    first.cells[cell].set_slope(level, leap.drift[cell]);
  }
  if (!execute(round, any, level) || any.cells != first.cells ||
      !find_last(any.bounds, level, leap.last)) {
    return std::nullopt;
  }
  if (leap.last && level > 0) {
    pass_outwards(any.bounds, level, *leap.last, outer.bounds);
  }
  leap.head = any.parts.front().block;
  leap.start = std::move(outer.cells);
  leap.round = std::move(any.parts);
  return leap;
}

std::optional<Leap> Solver::solve(std::span<const Item> round, std::span<const Value> cells,
                                  std::vector<Comparison>* comparisons) {
  Pass outside{.cells = {}, .comparisons = comparisons};
  outside.cells.reserve(cells.size());
  for (const Value& value : cells) {
    outside.cells.push_back({value});
  }
  return solve(round, outside, 0);
}

}  // namespace urm
