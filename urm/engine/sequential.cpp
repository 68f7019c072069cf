// The sequential engine waits for each comparison before it goes on.
#include <deque>

#include "urm/engine/fused_loop.hpp"
#include "urm/engine/stepper.hpp"

namespace urm {
namespace {

// Steps between two looks at the watch, and blocks in one report to the observer.
constexpr std::uint64_t kSlice = std::uint64_t{1} << 22;
constexpr std::size_t kReport = 4096;

class Sequential final : public Stepper {
 public:
  Sequential(const Flow& flow, Watch& watch, Observer* observer)
      : flow_(flow), watch_(watch), observer_(observer) {}

  std::uint64_t advance(std::span<std::uint64_t> cells, BlockId& block,
                        std::uint64_t budget) override {
    const bool fusing = observer_ == nullptr && watch_.check_cost().count() == 0;
    std::uint64_t steps = 0;
    while (!watch_.stops(steps)) {
      const std::uint64_t slice = std::min(budget - steps, kSlice);
      const std::uint64_t taken =
          fusing ? run_fused(cells.data(), block, slice) : run_each(cells.data(), block, slice);
      if (taken == 0) {
        static_cast<void>(watch_.stops(steps));
        break;
      }
      steps += taken;
    }
    return steps;
  }

 private:
  static bool execute(const Block& block, std::uint64_t* cells) {
    for (const Move& move : block.moves) {
      cells[move.to] = cells[move.from] + move.add;
    }
    return cells[block.left] == cells[block.right];
  }

  std::uint64_t run_fused(std::uint64_t* cells, BlockId& at, std::uint64_t budget) {
    if (loop_at_.empty()) {
      find_loops();
    }
    const Block* const blocks = flow_.blocks().data();
    BlockId id = at;
    std::uint64_t left = budget;
    while (true) {
      if (const FusedLoop* const loop = loop_at_[id]) {
        left -= loop->run(cells, left);
      }
      const Block& block = blocks[id];
      if (block.exit == Exit::halt || block.steps > left) {
        break;
      }
      left -= block.steps;
      // As a branch, the host predicts it. As an index, each block would wait for the last.
      if (execute(block, cells)) [[unlikely]] {
        id = block.next[1];
        asm volatile("");
      } else {
        id = block.next[0];
      }
    }
    at = id;
    return budget - left;
  }

  std::uint64_t run_each(std::uint64_t* cells, BlockId& at, std::uint64_t budget) {
    const bool slow = watch_.check_cost().count() > 0;
    std::array<std::uint8_t, kReport> ways;
    std::size_t count = 0;
    std::uint64_t steps = 0;
    for (; count < kReport; ++count) {
      const Block& block = flow_.blocks()[at];
      const bool branches = block.exit == Exit::branch;
      if (block.exit == Exit::halt || block.steps > budget - steps ||
          (slow && branches && !watch_.spin(started_))) {
        break;
      }
      started_ = true;
      steps += block.steps;
      ways[count] = execute(block, cells) && branches ? 1 : 0;
      at = block.next[ways[count]];
    }
    if (observer_ != nullptr) {
      observer_->retire(Ways(ways).first(count), true);
    }
    return steps;
  }

  void find_loops() {
    for (BlockId id = 0; id < flow_.blocks().size(); ++id) {
      std::optional<FusedLoop> loop = FusedLoop::find(flow_, id);
      loop_at_.push_back(loop ? &loops_.emplace_back(std::move(*loop)) : nullptr);
    }
  }

  const Flow& flow_;
  Watch& watch_;
  Observer* observer_;
  bool started_ = false;
  std::deque<FusedLoop> loops_;
  std::vector<const FusedLoop*> loop_at_;
};

}  // namespace

std::unique_ptr<Stepper> sequential_engine(const Flow& flow, Watch& watch, Observer* observer) {
  return std::make_unique<Sequential>(flow, watch, observer);
}

}  // namespace urm
