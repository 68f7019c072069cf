// The loops that have been leapt, by the block where their rounds start. They are tried as soon as
// the run comes there again, so only a loop's first trip has to be seen going round twice.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "loops/leap/history.hpp"

namespace loops {

// How a round has fared, so that one which keeps failing is tried less and less often.
class Patience {
 public:
  [[nodiscard]] unsigned failures() const { return failures_; }

  // Whether to try it this time.
  bool allows() { return std::exchange(skips_, skips_ - std::min(skips_, 1U)) == 0; }

  // The first failures cost nothing later, so that each trip of an outer loop looks the same.
  void fail() {
    failures_ = std::min(failures_ + 1, kFreeFailures + 16);
    skips_ = (1U << failures_) >> (kFreeFailures + 1);
  }

 private:
  static constexpr unsigned kFreeFailures = 3;

  unsigned failures_ = 0;
  unsigned skips_ = 0;
};

class Repertoire {
 public:
  struct Entry {
    Item loop;
    Patience patience{};
    std::uint64_t savings = 0;  // Of the steps that it leapt. While they last, failures are free.
  };

  // The newest first, so that a loop comes before those inside it.
  std::span<Entry> at(BlockId block) {
    return block < entries_.size() ? entries_[block] : std::span<Entry>();
  }

  void add(BlockId block, Item loop) {
    entries_.resize(std::max<std::size_t>(entries_.size(), block + 1));
    std::vector<Entry>& here = entries_[block];
    if (const auto same = std::ranges::find(here, loop, &Entry::loop); same != here.end()) {
      same->patience = {};
      return;
    }
    if (here.size() == kMostAtABlock) {
      here.erase(std::ranges::max_element(
          here, {}, [](const Entry& each) { return each.patience.failures(); }));
    }
    here.insert(here.begin(), {loop});
  }

 private:
  static constexpr std::size_t kMostAtABlock = 12;

  std::vector<std::vector<Entry>> entries_;
};

}  // namespace loops
