#include "urm/debug/rewinder.hpp"

#include <algorithm>

namespace urm {
namespace {

// Copying a store, or starting the engine, should cost little beside the steps in between.
constexpr std::uint64_t kLeastInterval = 1U << 14U;
constexpr std::uint64_t kStepsPerInstruction = 16;
// The engine stops short of a target by a sixteenth of the way, and by this at most, and then goes
// on. That leaves checkpoints for the next steps back.
constexpr std::uint64_t kWidestGap = std::uint64_t{1} << 32U;

}  // namespace

Rewinder::Rewinder(const Program& program, const Store& input, const input::Limits& limits,
                   const std::atomic<bool>& interrupt, std::optional<Register> clock,
                   std::optional<std::chrono::nanoseconds> timeout)
    : program_(program),
      flow_(program, input),
      limits_(limits),
      interrupt_(interrupt),
      time_(timeout, nullptr),
      interval_(kLeastInterval + kStepsPerInstruction * (program.size() + input.size())),
      now_{0, 0, flow_.input()},
      checkpoints_{now_} {
  if (clock) {
    clock_ = flow_.cell_of(*clock);
    advance_to(0);
  }
}

std::optional<Register> clock_of(const Listing& listing) {
  const Translation* const translation = translation_of(listing);
  return translation != nullptr ? std::optional(translation->clock) : std::nullopt;
}

Value Rewinder::value(const Gap& gap) const {
  const Value& high = value(flow_.cell_of(gap.high));
  return gap.low ? high - value(flow_.cell_of(*gap.low)) : high;
}

Cell Rewinder::step() {
  if (!clock_) {
    return plain_step();
  }
  advance_to(steps() + 1);
  return *clock_;
}

bool Rewinder::stands_at(const Value& tick) const {
  const Step* const next = halted() ? nullptr : &flow_.code()[now_.instruction];
  return next == nullptr ||
         (next->operation == Operation::successor && next->first == clock_ && steps() == tick);
}

// How many steps of the URM that takes is not known. So the engine tries strides that double until
// one passes the tick, and then strides that halve.
void Rewinder::advance_to(Value tick) {
  for (std::uint64_t left = interval_; left > 0 && !stands_at(tick); --left) {
    plain_step();
  }
  Value stride = std::max<Value>(tick - steps(), interval_);
  for (bool passed = false; !stands_at(tick) && !interrupted() && stride >= interval_;) {
    const Outcome outcome = run_on({.leap = Leaping::on,
                                    .max_steps = stride,
                                    .timeout = time_.time_left(),
                                    .through_endless = true});
    const bool short_of_it = held_in(outcome.registers, flow_.registers()[*clock_]) <= tick;
    if (short_of_it) {
      adopt(outcome);
    }
    late_ = outcome.status == Status::timeout;
    passed = passed || !short_of_it;
    stride = passed ? Value(stride / 2) : Value(stride * 2);
  }
  // If it was stopped, it still tries to end the step that it is in.
  tick = interrupted() ? steps() : tick;
  for (std::uint64_t left = 4 * interval_; left > 0 && !stands_at(tick); --left) {
    plain_step();
  }
}

void Rewinder::resume(const Outcome& outcome) {
  now_.steps = 0;
  checkpoints_ = {{0, 0, flow_.input()}};
  adopt(outcome);
  if (clock_) {
    advance_to(steps());
  }
}

Cell Rewinder::plain_step() {
  const Step& step = flow_.code()[now_.instruction++];
  std::vector<Value>& cells = now_.cells;
  Cell changed = flow_.zero();
  if (step.operation == Operation::jump) {
    now_.instruction = cells[step.first] == cells[step.second] ? step.target : now_.instruction;
  } else if (step.operation == Operation::successor) {
    ++cells[changed = step.first];
  } else if (const Move move = flow_.move_of(step); cells[move.to] != cells[move.from]) {
    cells[changed = move.to] = cells[move.from];
  }
  ++now_.steps;
  if (++unkept_ == interval_) {
    keep_checkpoint();
  }
  return changed;
}

// A checkpoint goes once the gap that it would leave is no wider than that gap's distance from now.
void Rewinder::keep_checkpoint() {
  unkept_ = 0;
  if (checkpoints_.back().steps == now_.steps) {
    return;
  }
  checkpoints_.push_back(now_);
  for (std::size_t index = checkpoints_.size() - 2; index > 0; --index) {
    const Value& after = checkpoints_[index + 1].steps;
    if (after - checkpoints_[index - 1].steps <= now_.steps - after) {
      checkpoints_.erase(checkpoints_.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
}

// The engine starts at the first instruction, so it gets the program behind a Jump to this one.
Outcome Rewinder::run_on(RunOptions options, std::optional<std::uint64_t> until) const {
  const Register any = flow_.registers().front();
  Program resumed{{Operation::jump, any, any, now_.instruction + 1}};
  for (Instruction each : program_) {
    each.target += each.operation == Operation::jump ? 1 : 0;
    resumed.push_back(each);
  }
  if (until && *until < program_.size()) {
    resumed[*until + 1] = {Operation::halt};
  }
  options.engine = Engine::sequential;
  options.limits = limits_;
  options.interrupt = &interrupt_;
  if (options.max_steps) {
    ++*options.max_steps;
  }
  Outcome outcome = run(resumed, flow_.store(now_.cells), options);
  outcome.instruction = outcome.steps == 0 ? now_.instruction : outcome.instruction - 1;
  outcome.steps -= outcome.steps == 0 ? 0 : 1;
  std::erase(outcome.endless.instructions, 0);
  for (std::uint64_t& each : outcome.endless.instructions) {
    --each;
  }
  for (Endless::Jump& each : outcome.endless.jumps) {
    --each.instruction;
  }
  std::erase_if(outcome.endless.invariant, [](const auto& each) { return each.instruction == 0; });
  for (Endless::Case& each : outcome.endless.invariant) {
    --each.instruction;
  }
  return outcome;
}

void Rewinder::adopt(const Outcome& outcome) {
  now_.steps += outcome.steps;
  now_.instruction = outcome.instruction;
  std::fill(now_.cells.begin(), now_.cells.end(), 0);
  for (const auto& [holder, value] : outcome.registers) {
    now_.cells[flow_.cell_of(holder)] = value;
  }
  keep_checkpoint();
}

void Rewinder::seek(const Value& target) {
  if (target < steps()) {
    while ((clock_ ? checkpoints_.back().cells[*clock_] : checkpoints_.back().steps) > target) {
      checkpoints_.pop_back();
    }
    now_ = checkpoints_.back();
    unkept_ = 0;
  }
  if (clock_) {
    advance_to(target);
    return;
  }
  while (!halted() && !interrupted() && target - now_.steps > 2 * interval_) {
    const Value way = target - now_.steps;
    const Value gap = std::clamp<Value>(way / 16, interval_, kWidestGap);
    adopt(run_on({.max_steps = way - gap, .through_endless = true}));
  }
  while (!halted() && !interrupted() && now_.steps < target) {
    step();
  }
}

std::optional<Endless> Rewinder::finish(std::optional<std::uint64_t> until) {
  if (halted()) {
    return std::nullopt;
  }
  Outcome outcome = run_on({}, until);
  if (until && outcome.status == Status::halted) {
    outcome.instruction = *until;
  }
  adopt(outcome);
  if (clock_) {
    advance_to(steps());
  }
  return outcome.status == Status::diverges ? std::optional(std::move(outcome.endless))
                                            : std::nullopt;
}

Outcome Rewinder::foresee(std::chrono::nanoseconds patience) const {
  return run_on({.timeout = patience});
}

}  // namespace urm
