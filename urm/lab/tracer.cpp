#include "urm/lab/tracer.hpp"

#include "urm/engine/watch.hpp"
#include "urm/observer.hpp"

namespace urm {
namespace {

// Steps between two looks at the watch. Few, since one step may print megabytes.
constexpr std::uint64_t kUnwatched = 16;

// Registers are held in decimal: a step only clears, copies, compares or adds 1, and converting a
// long number for every line would cost far more than those.
class DecimalMachine {
 public:
  explicit DecimalMachine(const Flow& flow) : flow_(&flow) {
    for (const Value& value : std::span(flow.input()).first(flow.registers().size())) {
      values_.push_back(value.get_str());
    }
  }

  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  [[nodiscard]] bool halted() const { return flow_->halts_at(at_); }

  [[nodiscard]] DecimalMachine moved_to(std::uint64_t instruction) const {
    DecimalMachine copy = *this;
    copy.at_ = instruction;
    return copy;
  }

  // A conditional Jump goes the way that is `forced`, if any.
  TracedStep step(std::optional<bool> forced = {}) {
    const Step& step = flow_->code()[at_];
    TracedStep traced{++steps_, at_, at_ + 1, false, false, Verdict::none, values_};
    if (step.operation == Operation::zero) {
      values_[step.first].assign(1, '0');
    } else if (step.operation == Operation::successor) {
      increment(values_[step.first]);
    } else if (step.operation == Operation::transfer) {
      values_[step.second] = values_[step.first];
    } else {
      traced.conditional = step.first != step.second;
      traced.taken =
          !traced.conditional || (forced ? *forced : values_[step.first] == values_[step.second]);
      traced.next = traced.taken ? step.target : traced.next;
    }
    at_ = traced.next;
    return traced;
  }

  [[nodiscard]] Outcome outcome(Status status) const {
    const std::vector<Value> cells(values_.begin(), values_.end());
    return {status, steps_, at_, flow_->store(cells), {}};
  }

 private:
  static void increment(std::string& digits) {
    for (std::size_t place = digits.size(); place-- > 0;) {
      if (digits[place] != '9') {
        ++digits[place];
        return;
      }
      digits[place] = '0';
    }
    digits.insert(0, 1, '1');
  }

  const Flow* flow_;
  std::vector<std::string> values_;
  std::uint64_t at_ = 0;
  std::uint64_t steps_ = 0;
};

// Replays what the engine reports. The engine looks at the clock by the batch, which is too seldom
// when a step is slow to print, so this has a watch of its own, and throws Stopped.
class Replay final : public Observer {
 public:
  struct Stopped {};

  Replay(const Flow& flow, const RunOptions& options, const StepSink& sink)
      : blocks_(flow.blocks()), sink_(sink), machine_(flow), watch_(options, none_) {}

  void retire(const Retired& retired) override {
    for (const std::uint8_t way : retired.ways) {
      const Block& block = blocks_[at_];
      for (std::uint32_t count = 0; count < block.steps; ++count) {
        take_step();
      }
      if (!wrong_path_.empty()) {
        follow_wrong_path(block);
      }
      at_ = block.next[way];
    }
  }

  [[nodiscard]] bool wants_squashed() const override { return true; }
  void squash(Ways ways) override { wrong_path_.assign(ways.begin(), ways.end()); }

  void finish(std::uint32_t steps) override {
    for (std::uint32_t count = 0; count < steps; ++count) {
      take_step();
    }
  }

  // `status` is the engine's, unless this stopped it.
  [[nodiscard]] Outcome outcome(Status status) const {
    Outcome outcome = machine_.outcome(watch_.reason().value_or(status));
    outcome.speculation = counts_;
    return outcome;
  }

 private:
  void look_at_watch() {
    if (++told_ % kUnwatched == 0 && watch_.stops(machine_.steps())) {
      throw Stopped{};
    }
  }

  void take_step() {
    look_at_watch();
    TracedStep step = machine_.step();
    if (step.conditional) {
      step.verdict = wrong_path_.empty() ? Verdict::right : Verdict::wrong;
      ++counts_.conditional;
      counts_.mispredicted += wrong_path_.empty() ? 0 : 1;
    }
    sink_(step);
  }

  void follow_wrong_path(const Block& guessed) {
    const Block* block = &blocks_[guessed.next[wrong_path_[0]]];
    DecimalMachine astray = machine_.moved_to(block->entry);
    for (const std::uint8_t way : Ways(wrong_path_).subspan(1)) {
      for (std::uint32_t count = 0; count < block->steps; ++count) {
        look_at_watch();
        TracedStep step = astray.step(way != 0);
        step.verdict = Verdict::squashed;
        ++counts_.squashed_steps;
        sink_(step);
      }
      block = &blocks_[block->next[way]];
    }
    wrong_path_.clear();
  }

  std::span<const Block> blocks_;
  const StepSink& sink_;
  DecimalMachine machine_;
  Value none_;
  Watch watch_;
  BlockId at_ = 0;
  std::vector<std::uint8_t> wrong_path_;  // It starts with the next block to retire.
  std::uint64_t told_ = 0;
  Speculation counts_;
};

}  // namespace

Outcome trace(const Flow& flow, const RunOptions& options, const StepSink& sink) {
  const std::uint64_t limit = options.max_steps && options.max_steps->fits_ulong_p()
                                  ? options.max_steps->get_ui()
                                  : UINT64_MAX;
  const Value none;
  Watch watch(options, none);
  DecimalMachine machine(flow);
  while (!machine.halted()) {
    if (machine.steps() == limit) {
      return machine.outcome(Status::step_limit);
    }
    if (machine.steps() % kUnwatched == 0 && watch.stops(machine.steps())) {
      break;
    }
    sink(machine.step());
  }
  return machine.outcome(watch.reason().value_or(Status::halted));
}

Outcome trace_speculation(const Flow& flow, const RunOptions& options, const StepSink& sink) {
  Replay replay(flow, options, sink);
  const RunOptions stepping{.predictor = options.predictor,
                            .depth = options.depth,

                            .max_steps = options.max_steps,
                            .limits = options.limits};
  try {
    return replay.outcome(run_without_leaps(flow, stepping, &replay).status);
  } catch (const Replay::Stopped&) {
    return replay.outcome(Status::interrupted);
  }
}

}  // namespace urm
