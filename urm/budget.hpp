// The one way to count work. Searches count and never time it, so that what they find does not
// depend on the machine. The clock and Ctrl-C can only end a search early.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

namespace urm {

// Ends one attempt of a search: its work is used up, or something has grown past what it handles.
struct TooHard {};
// Ends the whole search.
struct OutOfTime {};

class Budget {
 public:
  Budget() = default;
  Budget(std::optional<std::chrono::nanoseconds> timeout, const std::atomic<bool>* interrupt);

  // Each search says what its unit is. Mostly it is one operation on one summand or vector.
  void charge(std::uint64_t work) {
    spent_ += work;
    if (spent_ > next_look_) {
      look_up();
    }
    if (spent_ > limit_) {
      throw TooHard();
    }
  }

  [[nodiscard]] std::uint64_t spent() const { return spent_; }
  [[nodiscard]] std::optional<std::chrono::nanoseconds> time_left() const;
  [[nodiscard]] bool is_over() const;
  // Throws OutOfTime if it is. Any thread may call these three.
  void heed() const;

  // Runs `work` on `allowance` units at most. Returns false if it was too hard, unless the
  // allowance around this one is used up too.
  template <class Work>
  bool attempt(std::uint64_t allowance, Work work) {
    const std::uint64_t outer = limit_;
    limit_ = std::min(limit_, spent_ + allowance);
    bool done = true;
    try {
      work();
    } catch (const TooHard&) {
      done = false;
    } catch (...) {
      limit_ = outer;
      throw;
    }
    limit_ = outer;
    charge(0);
    return done;
  }

 private:
  void look_up();

  std::optional<std::chrono::steady_clock::time_point> deadline_;
  const std::atomic<bool>* interrupt_ = nullptr;
  std::uint64_t spent_ = 0;
  std::uint64_t next_look_ = 0;
  std::uint64_t limit_ = UINT64_MAX;
};

}  // namespace urm
