#include "urm/lab/excerpt.hpp"

#include <algorithm>

#include "urm/engine/stepper.hpp"
#include "urm/engine/words.hpp"

namespace urm {
namespace {

constexpr std::uint64_t kWarmUpSteps = 50'000;

}  // namespace

// An engine at the start of the warm-up, with free checks.
class Excerpt::Player {
 public:
  Player(const Excerpt& excerpt, const RunOptions& chosen, Observer* observer)
      : options{.engine = chosen.engine, .predictor = chosen.predictor, .depth = chosen.depth},
        cells(excerpt.cells_),
        block(excerpt.block_),
        watch_(options, none_),
        engine_(options.engine == Engine::sequential
                    ? sequential_engine(excerpt.flow_, watch_, observer)
                    : speculative_engine(excerpt.flow_, options, watch_, observer)) {}

  std::uint64_t advance(std::uint64_t steps) { return engine_->advance(cells, block, steps); }
  [[nodiscard]] Speculation statistics() const { return engine_->statistics(); }

  RunOptions options;  // The engine reads the check cost from here at each batch.
  std::vector<std::uint64_t> cells;
  BlockId block;

 private:
  Value none_;
  Watch watch_;
  std::unique_ptr<Stepper> engine_;
};

Excerpt::Excerpt(const Flow& flow, std::uint64_t steps, std::uint64_t wanted) : flow_(flow) {
  Words words(flow.input());
  cells_.assign(words.cells().begin(), words.cells().end());
  steps = std::min(steps, words.horizon());
  wanted = std::min(std::max<std::uint64_t>(wanted, flow.longest_block()), steps);
  const std::uint64_t before = (steps - wanted) / 2;
  Player player(*this, {.engine = Engine::sequential}, nullptr);
  skipped_ = player.advance(before - std::min(before, kWarmUpSteps));
  cells_ = player.cells;
  block_ = player.block;
  warm_up_ = player.advance(before - skipped_);
  steps_ = player.advance(wanted);
}

double Excerpt::seconds(const RunOptions& options) const {
  Player player(*this, options, nullptr);
  player.advance(warm_up_);
  player.options.check_cost = options.check_cost;
  const auto start = std::chrono::steady_clock::now();
  player.advance(steps_);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Excerpt::Counts Excerpt::count(const RunOptions& options, const Processor& processor) const {
  const CycleModel idle(processor, options.depth);
  CycleCounter counter(flow_, idle, block_);
  Player player(*this, options, &counter);
  player.advance(warm_up_);
  const Speculation before = player.statistics();
  counter.model = idle;
  player.advance(steps_);
  const Speculation after = player.statistics();
  return {after.conditional - before.conditional, after.mispredicted - before.mispredicted,
          counter.model.cycles()};
}

}  // namespace urm
