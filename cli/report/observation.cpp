#include "cli/report/observation.hpp"

#include <algorithm>

#include "cli/writing/numbers.hpp"
#include "urm/observer.hpp"

namespace cli {
namespace {

constexpr std::uint64_t kMostSteps = 10'000'000;
constexpr std::uint64_t kFewestSteps = 1'000;
constexpr std::uint64_t kLimbsPerStep = 16;  // Copying this many costs about as much as a step.
constexpr std::uint64_t kStepsOfEndlessLoop = 2'000;

// The sample: the first windows, some later ones that were squashed, and the last.
constexpr std::size_t kEarlyGuesses = 2'400;
constexpr std::size_t kEarlyWindows = 120;
constexpr std::size_t kLateSquashes = 30;
constexpr std::size_t kLastWindows = 8;
// Within a window: the first guesses, the last, and the first of those that were squashed.
constexpr std::uint64_t kHead = 12;
constexpr std::uint64_t kTail = 6;
constexpr std::uint64_t kSquashedHead = 6;
constexpr std::size_t kOperandDigits = 15;

class Recorder final : public urm::Observer {
 public:
  Recorder(const urm::Flow& flow, std::uint64_t planned_steps, Observation& seen)
      : flow_(flow),
        planned_steps_(planned_steps),
        seen_(seen),
        cells_(flow.input()),
        exits_(flow.blocks().size()) {}

  // A squash comes between two calls: the right guesses before it, and the wrong one put right.
  void retire(const urm::Retired& retired) override {
    if (wrong_path_.empty()) {
      close_window();
    }
    ways_.insert(ways_.end(), retired.ways.begin(), retired.ways.end());
    overlapped_ = retired.overlapped;
    if (!wrong_path_.empty()) {
      close_window();
    }
  }

  [[nodiscard]] bool wants_squashed() const override { return true; }
  void squash(urm::Ways ways) override { wrong_path_.assign(ways.begin(), ways.end()); }

  void finish(std::uint32_t steps) override {
    close_window();
    count_steps(flow_.blocks()[block_].entry, steps, 1);
    for (std::size_t id = 0; id < exits_.size(); ++id) {
      const urm::Block& block = flow_.blocks()[id];
      const bool branches = block.exit == urm::Exit::branch;
      count_steps(block.entry, block.steps - (branches ? 1 : 0), exits_[id][0] + exits_[id][1]);
      for (std::size_t way = 0; branches && way < 2; ++way) {
        seen_.left[block.end].at(way) += exits_[id].at(way);
      }
    }
  }

 private:
  struct Extent {
    std::uint64_t guesses = 0;
    std::uint64_t steps = 0;
    const urm::Block* last = nullptr;
  };

  // None of these steps is a conditional Jump.
  void count_steps(std::uint64_t at, std::uint32_t steps, std::uint64_t times) {
    for (; times > 0 && steps > 0; --steps, at = flow_.after(at)) {
      seen_.left[at].at(flow_.code()[at].operation == urm::Operation::jump ? 1 : 0) += times;
    }
  }

  [[nodiscard]] Extent extent(urm::BlockId from, urm::Ways ways) const {
    Extent whole;
    for (const std::uint8_t way : ways) {
      whole.last = &flow_.blocks()[from];
      whole.guesses += whole.last->exit == urm::Exit::branch ? 1U : 0U;
      whole.steps += whole.last->steps;
      from = whole.last->next.at(way);
    }
    return whole;
  }

  bool wanted(const Extent& window) {
    if (seen_.all_windows <= kEarlyWindows && sampled_guesses_ < kEarlyGuesses) {
      return true;
    }
    if (steps_ + window.steps * (kLastWindows / 2) + 1 >= planned_steps_ &&
        last_windows_++ < kLastWindows) {
      return true;
    }
    return !wrong_path_.empty() && late_squashes_++ < kLateSquashes;
  }

  void perform(const urm::Move& move) { cells_[move.to] = cells_[move.from] + move.add; }

  void sample(const urm::Block& block, bool taken, std::uint64_t omitted) {
    seen_.windows.back().guesses.push_back(
        {block.end, taken, abridged(cells_[block.left], kOperandDigits),
         abridged(cells_[block.right], kOperandDigits), omitted});
    ++sampled_guesses_;
  }

  // Follows the wrong path for a few guesses, and takes its moves back.
  void sample_squashed(urm::BlockId from, urm::Ways ways) {
    std::map<urm::Cell, urm::Value> overwritten;
    std::uint64_t guesses = 0;
    for (std::size_t at = 0; at < ways.size() && guesses < kSquashedHead; ++at) {
      const urm::Block& block = flow_.blocks()[from];
      for (const urm::Move& move : block.moves) {
        overwritten.try_emplace(move.to, cells_[move.to]);
        perform(move);
      }
      if (block.exit == urm::Exit::branch) {
        sample(block, ways[at] != 0, 0);
        ++guesses;
      }
      from = block.next.at(ways[at]);
    }
    for (auto& [cell, value] : overwritten) {
      cells_[cell] = std::move(value);
    }
  }

  void close_window() {
    const Extent window = extent(block_, ways_);
    seen_.all_windows += window.guesses > 0 ? 1U : 0U;
    const bool kept = window.guesses > 0 && wanted(window);
    if (kept) {
      seen_.windows.push_back({seen_.all_windows, steps_, flow_.blocks()[block_].entry,
                               window.steps, window.guesses, 0, overlapped_});
    }
    std::uint64_t guesses = 0;
    std::uint64_t omitted = 0;
    for (const std::uint8_t way : ways_) {
      const urm::Block& block = flow_.blocks()[block_];
      for (const urm::Move& move : block.moves) {
        perform(move);
      }
      if (kept && block.exit == urm::Exit::branch) {
        if (++guesses <= kHead || guesses + kTail > window.guesses) {
          sample(block, way != 0, std::exchange(omitted, 0));
        } else {
          ++omitted;
        }
      }
      ++exits_[block_].at(way);
      block_ = block.next.at(way);
    }
    if (!wrong_path_.empty()) {
      note_squash(*window.last, kept);
    }
    steps_ += window.steps;
    ways_.clear();
    wrong_path_.clear();
  }

  // `block` is the window's last, and was guessed wrong.
  void note_squash(const urm::Block& block, bool kept) {
    ++seen_.mispredicted[block.end].at(ways_.back());
    if (kept) {
      ObservedWindow& window = seen_.windows.back();
      const urm::BlockId astray = block.next.at(wrong_path_.front());
      const urm::Ways behind = urm::Ways(wrong_path_).subspan(1);
      window.guesses.back().taken = wrong_path_.front() != 0;
      window.wrong = window.guesses.size() - 1;
      window.squashed = extent(astray, behind).guesses;
      sample_squashed(astray, behind);
    }
  }

  const urm::Flow& flow_;
  std::uint64_t planned_steps_;
  Observation& seen_;

  // Where the run stands before the open window.
  std::vector<urm::Value> cells_;
  urm::BlockId block_ = 0;
  std::uint64_t steps_ = 0;
  Observation::Counts exits_;  // For each block.

  std::vector<std::uint8_t> ways_;
  std::vector<std::uint8_t> wrong_path_;
  bool overlapped_ = false;

  std::size_t sampled_guesses_ = 0;
  std::size_t late_squashes_ = 0;
  std::size_t last_windows_ = 0;
};

std::uint64_t affordable_steps(const urm::Flow& flow) {
  std::uint64_t limbs = 0;
  for (const urm::Value& value : flow.input()) {
    limbs = std::max<std::uint64_t>(limbs, mpz_size(value.get_mpz_t()));
  }
  return std::max(kMostSteps / (1 + limbs / kLimbsPerStep), kFewestSteps);
}

}  // namespace

Observation observe(const urm::Flow& flow, urm::RunOptions options, const urm::Outcome& certified) {
  const bool endless = certified.status == urm::Status::diverges;
  const urm::Value planned = std::min<urm::Value>(
      certified.steps + (endless ? kStepsOfEndlessLoop : 0), affordable_steps(flow));
  Observation seen{Observation::Counts(flow.code().size()),
                   Observation::Counts(flow.code().size())};
  seen.whole = !endless && planned == certified.steps;
  // A limit also cuts wrong paths short, so a run that halts is given none that it did not have.
  if (!seen.whole || certified.status != urm::Status::halted) {
    options.max_steps = std::max<urm::Value>(planned, 1);
  }

  options.timeout.reset();
  options.interrupt = nullptr;
  options.progress = nullptr;
  Recorder recorder(flow, planned.get_ui(), seen);
  urm::with_threads(1, [&] { seen.outcome = urm::run_without_leaps(flow, options, &recorder); });
  return seen;
}

}  // namespace cli
