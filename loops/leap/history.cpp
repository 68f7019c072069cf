#include "loops/leap/history.hpp"

namespace loops {
namespace {

// A period is found at the item that is rarest in it, if that comes at most this often in it.
constexpr int kMostOccurrences = 32;
// So many periods are offered whose rounds have inner loops, and add different amounts.
constexpr int kMostUneven = 2;
constexpr std::size_t kLoopBytes = 128;
constexpr std::uint64_t kBase = 0x9E3779B97F4A7C15U;

// An arbitrary odd number of 32 bits.
std::uint64_t weight(std::uint64_t index) {
  const std::uint64_t spread = (index + 1) * kBase;
  return (spread ^ spread >> 29U) * kBase >> 32U | 1U;
}

}  // namespace

void History::set_residue(Cell cell, std::uint64_t residue) {
  fingerprint_ += weight(cell) * (residue - residues_[cell]);
  residues_[cell] = residue;
}

void History::set_residues(std::span<const Value> cells) {
  residues_.resize(cells.size());
  for (Cell cell = 0; cell < cells.size(); ++cell) {
    set_residue(cell, cells[cell].get_ui());
  }
}

void History::add(Item item) {
  items_.push_back(item);
  if (item >= latest_.size()) {
    latest_.resize(item + 1);
  }
  const Entry& before = entries_.back();
  entries_.push_back({before.hash * kBase + item + 1, before.power * kBase,
                      before.weight + weight(item), latest_[item], fingerprint_});
  latest_[item] = items_.size();
}

void History::add_block(BlockId block, std::uint8_t way) {
  for (const Move& move : flow_.blocks()[block].moves) {
    set_residue(move.to, residues_[move.from] + move.add);
  }
  add(item(block, way));
}

Item History::loop_of(std::span<const Item> round) {
  const auto [loop, fresh] = loops_.try_emplace({round.begin(), round.end()},
                                                static_cast<Item>(first_loop_ + rounds_.size()));
  if (fresh) {
    rounds_.push_back(&loop->first);
    loop_bytes_ += kLoopBytes + round.size_bytes();
  }
  return loop->second;
}

void History::add_leap(Item loop, const Value& steps, std::span<const Value> cells) {
  leap_steps_.push_back(steps);
  set_residues(cells);
  add(loop);
  latest_loop_ = items_.size();
}

bool History::tries(Item item) {
  const Block& block = flow_.blocks()[item / 2];
  for (const Move& move : block.moves) {
    overwritten_.emplace_back(move.to, residues_[move.to]);
    residues_[move.to] = residues_[move.from] + move.add;
  }
  return block.exit != Exit::branch ||
         (residues_[block.left] == residues_[block.right]) == (item % 2 == 1);
}

bool History::goes_on_with(std::span<const Item> round, Budget& budget) {
  bool goes = true;
  for (std::size_t at = 0; goes && at < 2 * round.size(); budget.charge(1)) {
    if (const Item item = round[at++ % round.size()]; is_loop(item)) {
      round = this->round(item);
      at = 0;
    } else {
      goes = tries(item);
    }
  }
  for (; !overwritten_.empty(); overwritten_.pop_back()) {
    residues_[overwritten_.back().first] = overwritten_.back().second;
  }
  return goes;
}

std::uint64_t History::hash(std::size_t from, std::size_t to) const {
  return entries_[to].hash - entries_[from].hash * entries_[to - from].power;
}

// Equal hashes are enough here: a sequence that does not really repeat just fails to leap.
const std::vector<History::Repeat>& History::repeats() {
  repeats_.clear();
  const std::size_t end = items_.size();
  std::size_t middle = entries_[end].earlier;
  // A round that has a loop in it is looked for only after a loop.
  const std::size_t earliest = latest_loop_ == end ? 0 : latest_loop_;
  int uneven = 0;
  for (int count = 0; count < kMostOccurrences && middle > 0 && 2 * middle >= end + earliest;
       ++count, middle = entries_[middle].earlier) {
    const std::size_t start = 2 * middle - end;
    if (hash(middle, end) == hash(start, middle) &&
        (entries_[start].fingerprint + fingerprint_ == 2 * entries_[middle].fingerprint ||
         (latest_loop_ > middle && ++uneven <= kMostUneven))) {
      repeats_.push_back(
          {end - middle, (entries_[end].weight - entries_[middle].weight) / (end - middle)});
    }
  }
  return repeats_;
}

Value History::steps_repeating(std::span<const Item> round) const {
  Value steps;
  auto leap = leap_steps_.rbegin();
  std::size_t age = 0;
  for (auto item = items_.rbegin();
       item != items_.rend() && *item == round[round.size() - 1 - age++ % round.size()]; ++item) {
    steps += is_loop(*item) ? *leap++ : Value(flow_.blocks()[*item / 2].steps);
  }
  return steps;
}

void History::restart(std::span<const Value> cells) {
  for (const Item each : items_) {
    latest_[each] = 0;
  }
  items_.clear();
  latest_loop_ = 0;
  set_residues(cells);
  entries_.assign(1, {0, 1, 0, 0, fingerprint_});
  leap_steps_.clear();
}

void History::forget_loops() {
  loops_.clear();
  rounds_.clear();
  loop_bytes_ = 0;
}

}  // namespace loops
