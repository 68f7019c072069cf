#include "urm/run.hpp"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "input/error.hpp"
#include "urm/engine/stepper.hpp"
#include "urm/engine/words.hpp"

namespace urm {
namespace {

void require(bool met, const std::string& requirement) {
  if (!met) {
    throw input::Error(input::Fault::unreadable, requirement);
  }
}

class Run {
 public:
  Run(const Flow& flow, const RunOptions& options, Observer* observer)
      : flow_(flow),
        options_(options),
        observer_(observer),
        cells_(flow.input()),
        watch_(options, steps_),
        engine_(options.engine == Engine::sequential
                    ? sequential_engine(flow, watch_, observer)
                    : speculative_engine(flow, options, watch_, observer)) {}

  Outcome to_the_end() {
    while (can_go_on()) {
      step_through(UINT64_MAX);
    }
    return finish();
  }

 private:
  // How many of `wanted` steps the step limit still allows.
  [[nodiscard]] std::uint64_t allowed(std::uint64_t wanted) const {
    return options_.max_steps && *options_.max_steps - steps_ < wanted
               ? Value(*options_.max_steps - steps_).get_ui()
               : wanted;
  }

  [[nodiscard]] const Block& block() const { return flow_.blocks()[block_]; }

  [[nodiscard]] bool can_go_on() const {
    return block().exit != Exit::halt && !watch_.reason() &&
           allowed(block().steps) == block().steps;
  }

  void step_through(std::uint64_t stretch) {
    Words words(cells_);
    const std::uint64_t budget = allowed(std::min(stretch, words.horizon()));
    const std::uint64_t taken = engine_->advance(words.cells(), block_, budget);
    words.expand(cells_);
    steps_ += taken;
  }

  // Takes the steps that are left before the halt or the step limit, one by one.
  Outcome finish() {
    const bool stopped = watch_.reason() && block().exit != Exit::halt;
    const auto tail = static_cast<std::uint32_t>(stopped ? 0 : allowed(block().steps));
    std::uint64_t at = block().entry;
    for (std::uint32_t count = 0; count < tail; ++count, at = flow_.after(at)) {
      if (const Step& step = flow_.code()[at]; step.operation != Operation::jump) {
        const Move move = flow_.move_of(step);
        cells_[move.to] = cells_[move.from] + move.add;
      }
    }
    if (observer_ != nullptr) {
      observer_->finish(tail);
    }
    const bool halted = block().exit == Exit::halt && tail == block().steps;
    const Status status = stopped ? *watch_.reason() : halted ? Status::halted : Status::step_limit;
    return {status, steps_ + tail, at, flow_.store(cells_), engine_->statistics()};
  }

  const Flow& flow_;
  const RunOptions& options_;
  Observer* observer_;
  std::vector<Value> cells_;
  BlockId block_ = 0;
  Value steps_;
  Watch watch_;
  std::unique_ptr<Stepper> engine_;
};

}  // namespace

std::string_view to_string(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"halted", "step-limit", "timeout", "diverges",
                                                   "interrupted"};
  return kNames.at(static_cast<std::size_t>(status));
}

void with_threads(unsigned threads, const std::function<void()>& work) {
  require(threads <= kMostThreads, fmt::format("there can be {} threads at most", kMostThreads));
  if (threads == 0) {
    work();
    return;
  }
  // An arena alone gets no more threads than there are cores.
  std::optional<tbb::global_control> more;
  if (threads > tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism)) {
    more.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

Outcome run(const Flow& flow, const RunOptions& options, Observer* observer) {
  require(options.depth >= 1 && options.depth <= kMostDepth,
          fmt::format("the depth must be from 1 to {}", kMostDepth));
  require(!options.max_steps || *options.max_steps >= 1, "the step limit must be 1 or more");
  require(options.check_cost.count() >= 0, "a check cannot cost less than nothing");
  return Run(flow, options, observer).to_the_end();
}

Outcome run(const Program& program, const Store& input, const RunOptions& options) {
  const Flow flow(program, input);
  Outcome outcome;
  with_threads(options.threads, [&] { outcome = run(flow, options, nullptr); });
  return outcome;
}

}  // namespace urm
