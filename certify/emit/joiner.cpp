#include "certify/emit/joiner.hpp"

#include <algorithm>

namespace certify {
namespace {

constexpr std::size_t kLongestWindow = 1024;
constexpr std::size_t kMostCells = std::size_t{1} << 19;  // In the stores of a window's locks.
constexpr std::size_t kEagerLength = 4;
// Enough for the longest window to build up from halves, quarters and so on.
constexpr std::size_t kMostWaiting = 12;
constexpr std::uint64_t kLongestLap = std::uint64_t{1} << 16;
constexpr std::uint64_t kEnoughRounds = 32;
constexpr unsigned kCountBits = 14;

Window* joined(const Window& first, const Window* second) {
  for (const Window::Join& join : first.joins) {
    if (join.next == second) {
      return join.both;
    }
  }
  return nullptr;
}

}  // namespace

// No lemma nests more locks than the depth allows.
Joiner::Joiner(const urm::RunOptions& options, Windows& windows,
               std::function<void(const Window&)> use)
    : windows_(windows),
      use_(std::move(use)),
      longest_(
          std::min({kLongestWindow, kMostCells / (windows.layout().shown().size() + 1),
                    options.engine == urm::Engine::speculative ? options.depth : kLongestWindow})),
      counts_(std::size_t{1} << kCountBits) {}

// The uses that a window must save. The price rises as room runs out. A lock on two values is cheap
// beside a use, which restates every cell.
std::uint64_t Joiner::price(std::size_t length) const {
  const std::size_t crowding = windows_.crowding();
  const Layout& layout = windows_.layout();
  const std::size_t cost = layout.locks_values() && !layout.narrow() ? length / 4 + 2 : length + 4;
  return patience_ * cost << (crowding / 3);
}

bool Joiner::worth_joining(const Window& first, const Window& second) {
  const std::size_t length = first.ways.size() + second.ways.size();
  if (length > longest_) {
    return false;
  }
  // So that even a short run shows its guesses in flight together.
  if (length <= kEagerLength && eager_ > 0) {
    --eager_;
    return true;
  }
  const std::uint64_t pair = first.stamp << 32U ^ second.stamp;
  Count& count = counts_[pair * 0x9E3779B97F4A7C15U >> (64 - kCountBits)];
  if (count.pair != pair) {
    count.seen /= 2;
    if (count.seen > 0) {
      return false;
    }
    count.pair = pair;
  }
  return ++count.seen >= price(length);
}

void Joiner::pass_on_oldest() {
  Window& oldest = *waiting_[0];
  const bool alone = waiting_.size() == 1;
  if (Window* const known = alone ? nullptr : joined(oldest, waiting_[1])) {
    waiting_[1] = known;
  } else if (!alone && worth_joining(oldest, *waiting_[1])) {
    waiting_[1] = &windows_.join(oldest, *waiting_[1]);
  } else {
    use_(oldest);
  }
  waiting_.erase(waiting_.begin());
}

void Joiner::push(Window* window) {
  for (Window* both = nullptr; !waiting_.empty() && (both = joined(*waiting_.back(), window));) {
    waiting_.pop_back();
    window = both;
  }
  waiting_.push_back(window);
  if (waiting_.size() > kMostWaiting) {
    pass_on_oldest();
  }
}

void Joiner::push_rounds(Window& window, std::uint64_t rounds) {
  while (rounds > 0) {
    if (Window* const twice = rounds > 1 ? joined(window, &window) : nullptr) {
      push_rounds(*twice, rounds / 2);
      rounds %= 2;
    } else {
      push(&window);
      --rounds;
    }
  }
}

void Joiner::end_lap() {
  if (lap_ != nullptr) {
    push_rounds(*std::exchange(lap_, nullptr), std::exchange(lap_rounds_, 0));
  }
}

void Joiner::add(std::uint8_t way) {
  end_lap();
  Window& window = windows_.single(block_, way);
  block_ = window.exit;
  push(&window);
}

bool Joiner::add(urm::Ways ways, std::uint64_t rounds) {
  if (lap_ == nullptr || lap_rounds_ >= kLongestLap ||
      !std::equal(ways.begin(), ways.end(), lap_->ways.begin(), lap_->ways.end())) {
    end_lap();
    key_.assign(reinterpret_cast<const char*>(&block_), sizeof block_);
    key_.append(reinterpret_cast<const char*>(ways.data()), ways.size());
    SeenRound& round = rounds_[key_];
    if (round.window == nullptr) {
      round.seen += rounds;
      if (ways.size() > longest_ || round.seen < std::min(price(ways.size()), kEnoughRounds)) {
        return false;
      }
      round.window = &windows_.prove_path(block_, ways);
    }
    lap_ = round.window;
  }
  lap_rounds_ += rounds;
  return true;
}

void Joiner::flush() {
  end_lap();
  while (!waiting_.empty()) {
    pass_on_oldest();
  }
}

// Running out of room doubles the patience, so it is rare even in a very long run.
void Joiner::start_afresh() {
  flush();
  rounds_.clear();
  patience_ *= windows_.crowding() >= 16 ? 2U : 1U;
}

}  // namespace certify
