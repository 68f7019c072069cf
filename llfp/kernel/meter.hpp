// Counts the work and the depth of one check, so that a hostile term ends in a refusal rather than
// in a hang or an overflowed stack. Every recursive function over terms opens a Frame.
#pragma once

#include <cstdint>
#include <functional>

#include "input/limits.hpp"

namespace llfp {

class Meter {
 public:
  // A meter serves the thread that made it. `limits` must outlive it.
  explicit Meter(const input::Limits& limits);

  [[nodiscard]] const input::Limits& limits() const { return limits_; }

  void charge(std::uint64_t work = 1) {
    if (work > work_left_) {
      draw(work);
    }
    work_left_ -= work;
  }

  // Whether `short_cut` succeeds, on a meter of its own. Short cuts share a small allowance beside
  // the limit, and one that passes any limit has merely failed. So trying one costs no verdict.
  bool attempt(const std::function<bool(Meter&)>& short_cut);

  class Frame {
   public:
    explicit Frame(Meter& meter) : meter_(meter) {
      meter.charge();
      if (meter.depth_left_ == 0 ||
          reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < meter.stack_floor_) {
        meter.refuse_depth();
      }
      --meter.depth_left_;
    }
    ~Frame() { ++meter_.depth_left_; }
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;

   private:
    Meter& meter_;
  };

 private:
  void draw(std::uint64_t work);
  [[noreturn]] void refuse_depth() const;

  const input::Limits& limits_;
  std::uint64_t work_left_;  // Until it next heeds the clock.
  std::uint64_t reserve_;    // The rest of the limit.
  std::uint64_t spare_work_;
  std::uint64_t depth_left_;
  std::uintptr_t stack_floor_;
};

}  // namespace llfp
