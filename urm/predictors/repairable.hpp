// A table of state for each Jump, kept twice: as it has retired, and as it runs ahead on guesses.
// A squash costs nothing: an entry is repaired when it is next used.
#pragma once

#include <cstdint>
#include <vector>

namespace urm {

// It has 2^`bits` entries, and an index wraps round.
template <class State>
class Repairable {
 public:
  explicit Repairable(unsigned bits) : entries_(std::size_t{1} << bits) {}

  // No guess of this entry retires between a squash and this call, so it may copy that late.
  State& ahead(std::uint64_t index) {
    Entry& entry = entries_[index & (size() - 1)];
    if (entry.epoch != epoch_) {
      entry.ahead = entry.retired;
      entry.epoch = epoch_;
    }
    return entry.ahead;
  }

  State& retired(std::uint64_t index) { return entries_[index & (size() - 1)].retired; }
  void squash() { ++epoch_; }
  [[nodiscard]] std::uint64_t size() const { return entries_.size(); }

 private:
  struct Entry {
    State ahead{};
    State retired{};
    std::uint64_t epoch = 0;
  };

  std::vector<Entry> entries_;
  std::uint64_t epoch_ = 0;
};

}  // namespace urm
