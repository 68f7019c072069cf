#include "urm/leap/history.hpp"

namespace urm {
namespace {

// A period is found at the item that is rarest in it, if that comes at most this often in it.
constexpr int kMostOccurrences = 32;
constexpr std::uint64_t kBase = 0x9E3779B97F4A7C15U;

}  // namespace

void History::add(Item item, std::uint32_t steps) {
  items_.push_back(item);
  if (item >= latest_.size()) {
    latest_.resize(item + 1);
  }
  const Entry& before = entries_.back();
  entries_.push_back({before.hash * kBase + item + 1, before.power * kBase, latest_[item], steps});
  latest_[item] = items_.size();
}

void History::add_block(BlockId block, std::uint8_t way, std::uint32_t steps) {
  add(item(block, way), steps);
}

void History::add_leap(std::size_t period, const Value& steps) {
  const std::span<const Item> items = last(period);
  const auto [loop, fresh] = loops_.try_emplace({items.begin(), items.end()},
                                                static_cast<Item>(first_loop_ + rounds_.size()));
  if (fresh) {
    rounds_.push_back(&loop->first);
  }
  leap_steps_.push_back(steps);
  add(loop->second, 0);
}

std::uint64_t History::hash(std::size_t from, std::size_t to) const {
  return entries_[to].hash - entries_[from].hash * entries_[to - from].power;
}

// Equal hashes are enough here: a sequence that does not really repeat just fails to leap.
const std::vector<History::Repeat>& History::repeats() {
  repeats_.clear();
  const std::size_t end = items_.size();
  std::size_t middle = entries_[end].earlier;
  for (int count = 0; count < kMostOccurrences && middle > 0 && 2 * middle >= end;
       ++count, middle = entries_[middle].earlier) {
    const std::uint64_t round_hash = hash(middle, end);
    if (round_hash == hash(2 * middle - end, middle)) {
      repeats_.push_back({end - middle, round_hash});
    }
  }
  return repeats_;
}

Value History::steps_repeating(std::size_t period) const {
  Value steps;
  auto leap = leap_steps_.rbegin();
  for (std::size_t at = items_.size();
       at-- > 0 && (at + period >= items_.size() || items_[at] == items_[at + period]);) {
    steps += is_loop(items_[at]) ? *leap++ : Value(entries_[at + 1].steps);
  }
  return steps;
}

void History::clear() {
  for (const Item each : items_) {
    latest_[each] = 0;
  }
  items_.clear();
  entries_.resize(1);
  leap_steps_.clear();
  loops_.clear();
  rounds_.clear();
}

}  // namespace urm
