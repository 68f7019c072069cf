#include "urm/engine/running.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "host/threads.hpp"
#include "input/error.hpp"
#include "urm/engine/words.hpp"

namespace urm {
namespace {

void require(bool met, const std::string& requirement) {
  if (!met) {
    throw input::Error(input::Fault::unreadable, requirement);
  }
}

const RunOptions& sensible(const RunOptions& options) {
  require(options.depth >= 1 && options.depth <= kMostDepth,
          fmt::format("the depth must be from 1 to {}", kMostDepth));
  require(!options.max_steps || *options.max_steps >= 1, "the step limit must be 1 or more");
  require(options.check_cost.count() >= 0, "a check cannot cost less than nothing");
  return options;
}

}  // namespace

Run::Run(const Flow& flow, const RunOptions& its_options, Observer* observer)
    : options(sensible(its_options)),
      machine{flow, options.max_steps},
      watch(options, machine.steps),
      engine(options.engine == Engine::sequential
                 ? sequential_engine(flow, watch, observer)
                 : speculative_engine(flow, options, watch, observer)),
      observer_(observer) {}

std::uint64_t Run::step(std::uint64_t turn) {
  const bool first = machine.steps == 0;
  std::uint64_t work = 0;
  for (std::uint64_t steps = turn; can_go_on(); steps = std::min(2 * steps, kLongestTurn)) {
    Words words(machine.cells);
    const std::uint64_t allowed = machine.allowed(std::min(steps, words.horizon()));
    const std::uint64_t spared = engine->spared();
    const std::uint64_t taken = engine->advance(words.cells(), machine.next, allowed);
    words.expand(machine.cells);
    machine.steps += taken;
    work += taken - std::min(taken, engine->spared() - spared);
    if (first || 2 * work >= turn) {
      break;
    }
  }
  return work;
}

Outcome Run::finish() {
  const Block& block = machine.block();
  const bool stopped = watch.reason() && block.exit != Exit::halt;
  const Stretch tail = machine.flow.stretch(
      block.entry, static_cast<std::uint32_t>(stopped ? 0 : machine.allowed(block.steps)));
  perform(tail.moves, machine.cells);
  machine.steps += tail.steps;
  if (observer_ != nullptr) {
    observer_->finish(tail.steps);
  }
  const bool halted = block.exit == Exit::halt && tail.steps == block.steps;
  return standing(stopped  ? *watch.reason()
                  : halted ? Status::halted
                           : Status::step_limit,
                  tail.next[0]);
}

Outcome Run::standing(Status status, std::uint64_t instruction) const {
  return {status, machine.steps, instruction, machine.flow.store(machine.cells),
          engine->statistics()};
}

Outcome run_without_leaps(const Flow& flow, const RunOptions& options, Observer* observer) {
  Run run(flow, options, observer);
  while (run.can_go_on()) {
    run.step(UINT64_MAX);
  }
  return run.finish();
}

std::string_view to_string(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"halted", "step-limit", "timeout", "diverges",
                                                   "interrupted"};
  return kNames.at(static_cast<std::size_t>(status));
}

void with_threads(unsigned threads, const std::function<void()>& work) {
  require(threads <= kMostThreads, fmt::format("there can be {} threads at most", kMostThreads));
  host::with_threads(threads, work);
}

}  // namespace urm
