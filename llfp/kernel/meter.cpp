#include "llfp/kernel/meter.hpp"

#include <algorithm>

#include "host/threads.hpp"
#include "input/error.hpp"

namespace llfp {
namespace {

// Room below the last frame for GMP's temporaries and for throwing.
constexpr std::uintptr_t kStackMargin = std::uintptr_t{512} << 10;
constexpr std::uint64_t kWorkPerSpare = 128;
constexpr std::uint64_t kWorkUnheeded = 1'000'000;

}  // namespace

Meter::Meter(const input::Limits& limits)
    : limits_(limits),
      work_left_(std::min(limits.work, kWorkUnheeded)),
      reserve_(limits.work - work_left_),
      spare_work_(limits.work / kWorkPerSpare),
      depth_left_(std::min(limits.nesting, host::stack_levels())),
      stack_floor_(host::stack_end() + kStackMargin) {}

bool Meter::attempt(const std::function<bool(Meter&)>& short_cut) {
  const std::uint64_t granted = spare_work_ / 2;
  if (granted == 0) {
    return false;
  }
  spare_work_ -= granted;
  Meter trial = *this;
  trial.work_left_ = granted;
  trial.reserve_ = 0;
  try {
    const bool succeeded = short_cut(trial);
    spare_work_ += trial.work_left_;
    return succeeded;
  } catch (const input::Error&) {
    return false;
  }
}

void Meter::draw(std::uint64_t work) {
  if (work - work_left_ > reserve_) {
    limits_.refuse(&input::Limits::work);
  }
  if (limits_.heed != nullptr) {
    (*limits_.heed)();
  }
  const std::uint64_t drawn = std::clamp(kWorkUnheeded, work - work_left_, reserve_);
  reserve_ -= drawn;
  work_left_ += drawn;
}

void Meter::refuse_depth() const {
  if (depth_left_ == 0 && limits_.nesting <= host::stack_levels()) {
    limits_.refuse(&input::Limits::nesting);
  }
  throw input::Error(input::Fault::limit, "a term is nested too deeply for this thread's stack");
}

}  // namespace llfp
