#include "urm/debug/debugger.hpp"

#include <algorithm>
#include <climits>

namespace urm {
namespace {

// After this many steps without a stop, the engine is asked whether the run ever halts.
constexpr std::uint64_t kLongMove = std::uint64_t{1} << 23U;
constexpr std::chrono::milliseconds kForesight{500};
// Going back searches stretches that double in length, up to the longest.
constexpr std::uint64_t kFirstStretch = 1U << 12U;
constexpr std::uint64_t kLongestStretch = 1U << 24U;

}  // namespace

Debugger::Debugger(const Program& program, const Store& input, const input::Limits& limits,
                   const std::atomic<bool>& interrupt, std::optional<Register> clock)
    : run_(program, input, limits, interrupt, clock) {}

bool Debugger::holds(const Condition& condition) const {
  const Gap* const other = std::get_if<Gap>(&condition.right);
  const int order = cmp(value(condition.left),
                        other != nullptr ? value(*other) : std::get<Value>(condition.right));
  switch (condition.relation) {
    case Condition::Relation::equal:
      return order == 0;
    case Condition::Relation::unequal:
      return order != 0;
    case Condition::Relation::less:
      return order < 0;
    case Condition::Relation::at_most:
      return order <= 0;
    case Condition::Relation::greater:
      return order > 0;
    default:
      return order >= 0;
  }
}

unsigned Debugger::add(Breakpoint breakpoint) {
  breakpoints_.emplace(++last_number_, std::move(breakpoint));
  return last_number_;
}

bool Debugger::remove(unsigned number) {
  return breakpoints_.erase(number) > 0;
}

// Readies the breakpoints for steps from here.
void Debugger::arm() {
  marked_instructions_.assign(run_.flow().code().size(), 0);
  marked_cells_.assign(run_.flow().zero() + 1, 0);
  held_.clear();
  const auto mark = [&](const Gap& gap) {
    marked_cells_[run_.flow().cell_of(gap.high)] = 1;
    marked_cells_[run_.flow().cell_of(gap.low.value_or(gap.high))] = 1;
  };
  for (const auto& [number, each] : breakpoints_) {
    if (each.instruction) {
      marked_instructions_.at(*each.instruction) = 1;
    } else if (each.watched) {
      seen_[number] = value(*each.watched);
      mark(*each.watched);
    } else if (each.condition) {
      held_[number] = holds(*each.condition);
      mark(each.condition->left);
      if (const Gap* const other = std::get_if<Gap>(&each.condition->right)) {
        mark(*other);
      }
    }
  }
  marked_cells_.back() = 0;
}

std::optional<unsigned> Debugger::at_instruction() const {
  for (const auto& [number, each] : breakpoints_) {
    if (each.instruction == run_.instruction() && (!each.condition || holds(*each.condition))) {
      return number;
    }
  }
  return std::nullopt;
}

// Takes a step, and returns a breakpoint that it meets.
std::optional<unsigned> Debugger::step() {
  const Cell changed = run_.step();
  std::optional<unsigned> met;
  if (marked_cells_[changed] != 0 || run_.has_clock()) {
    for (const auto& [number, each] : breakpoints_) {
      if (each.instruction || (each.watched && std::exchange(seen_[number], value(*each.watched)) ==
                                                   value(*each.watched))) {
        continue;
      }
      const bool holding = !each.condition || holds(*each.condition);
      const bool held = !each.watched && std::exchange(held_[number], holding);
      met = !met && holding && !held ? number : met;
    }
  }
  const std::uint64_t next = run_.instruction();
  const bool marked = next < marked_instructions_.size() && marked_instructions_[next] != 0;
  return met || !marked ? met : at_instruction();
}

// The endless loop that the run is in, if it is in one and no breakpoint can be met there.
std::optional<Endless> Debugger::look_ahead() const {
  const Outcome future = run_.foresee(kForesight);
  if (future.status != Status::diverges || future.steps > kLongMove) {
    return std::nullopt;
  }
  const auto may_be_met = [&](std::uint64_t instruction) {
    const Step& step = run_.flow().code()[instruction];
    return marked_instructions_[instruction] != 0 ||
           (step.operation != Operation::jump && marked_cells_[run_.flow().move_of(step).to] != 0);
  };
  const std::vector<std::uint64_t>& loop = future.endless.instructions;
  if (std::none_of(loop.begin(), loop.end(), may_be_met)) {
    return future.endless;
  }
  if (on_endless) {
    on_endless();
  }
  return std::nullopt;
}

Stop Debugger::advance(const std::optional<Value>& count, std::optional<std::uint64_t> until) {
  const Value target = run_.steps() + count.value_or(0);
  if (breakpoints_.empty()) {
    if (!count) {
      return {.endless = run_.finish(until)};
    }
    run_.seek(target);
    return {};
  }
  arm();
  std::optional<Endless> endless;
  // The loop that was foreseen has begun by the next look, so no breakpoint before it is missed.
  for (std::uint64_t taken = 1, look = kLongMove;
       !run_.halted() && !run_.interrupted() && (!count || run_.steps() < target); ++taken) {
    if (const std::optional<unsigned> met = step()) {
      return {met};
    }
    if (run_.instruction() == until) {
      break;
    }
    if (!count && taken == look) {
      if (endless) {
        return {.endless = run_.finish(until)};
      }
      endless = look_ahead();
      look = endless ? look + kLongMove : 16 * look;
    }
  }
  return {};
}

Stop Debugger::backward(const std::optional<Value>& count) {
  const Value least = count && *count < run_.steps() ? Value(run_.steps() - *count) : Value(0);
  // Each round looks for the last stop in the steps after `start`, up to `end`.
  Value end = run_.steps() - 1;
  for (std::uint64_t stretch = kFirstStretch;
       !breakpoints_.empty() && end > least && !run_.interrupted();
       stretch = std::min(2 * stretch, kLongestStretch)) {
    const Value start = std::max<Value>(least, end - stretch);
    run_.seek(start);
    arm();
    std::optional<unsigned> last;
    Value last_step;
    while (run_.steps() < end && !run_.interrupted()) {
      if (const std::optional<unsigned> met = step()) {
        last = met;
        last_step = run_.steps();
      }
    }
    if (last && !run_.interrupted()) {
      run_.seek(last_step);
      return {last};
    }
    end = start;
  }
  if (!run_.interrupted()) {
    run_.seek(least);
  }
  return {run_.interrupted() ? std::nullopt : at_instruction()};
}

Stop Debugger::backward_to(std::uint64_t begin) {
  // It comes after the user's own, so that one of those at the same place is the one reported.
  constexpr unsigned kPassing = UINT_MAX;
  breakpoints_[kPassing] = {.instruction = begin};
  const Stop stop = backward(std::nullopt);
  breakpoints_.erase(kPassing);
  return stop.breakpoint == kPassing ? Stop{} : stop;
}

Stop Debugger::restart() {
  run_.seek(0);
  return {at_instruction()};
}

}  // namespace urm
