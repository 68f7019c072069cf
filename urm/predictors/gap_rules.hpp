// How `stride` forecasts a gap that is no mere stride: the first of a loop, or of a test after one.
//
// A rule says that the gap is some remembered gap plus a fixed offset. Each context learns the
// offset of every rule, scores the rules on the gaps that retire, and follows the best.
#pragma once

#include <array>
#include <vector>

#include "urm/predictors/trail.hpp"

namespace urm {

// What a gap is reckoned from. Of rules that score the same, the first is followed.
enum class Rule : std::uint8_t {
  last,     // The Jump's last gap: a counter goes on.
  restart,  // A loop is as long as last time, or grows evenly.
  start,    // The same, for a loop that another Jump left.
  zero,     // The gap is always the same.
  ended,    // A loop is as long as the one that has just ended,
  ended_negated,
  ended_before,  // or the one before that.
  ended_before_negated,
  neighbour,  // The last gap of any Jump: both compare the same register.
  neighbour_negated,
  // These have no offset. They recall the gap that came after the same gaps before.
  after_two,
  after_eight,
  after_restarts,
};

class GapRules {
 public:
  static constexpr std::size_t kOffsets = static_cast<std::size_t>(Rule::after_two);
  static constexpr std::size_t kRules = static_cast<std::size_t>(Rule::after_restarts) + 1;

  // What one context has learnt.
  struct Learnt {
    std::uint64_t offset = 0;  // Of the best rule.
    Rule best = Rule::last;
    bool settled = false;  // The best rule has been right so long that the others rest.
    std::array<std::uint8_t, kRules> scores{};
    std::array<std::uint64_t, kOffsets> offsets{};

    static constexpr std::uint64_t kStorageBits = 4 + 1 + kRules * 8 + kOffsets * 64;
  };

  // It recalls 2^`bits` gaps.
  explicit GapRules(unsigned bits) : recalled_(std::size_t{1} << bits) {}

  // For a context not met before.
  [[nodiscard]] static Learnt untaught(const Track& track);

  [[nodiscard]] std::uint64_t forecast(const Learnt& learnt, std::uint64_t instruction,
                                       const Track& track, const Trail& trail) const {
    return learnt.offset + (learnt.best == Rule::last ? track.gap
                            : learnt.best == Rule::restart
                                ? track.restart
                                : base(learnt.best, instruction, track, trail));
  }

  void train(Learnt& learnt, std::uint64_t instruction, const Track& track, const Trail& trail,
             std::uint64_t gap);

  [[nodiscard]] std::uint64_t storage_bits() const { return recalled_.size() * 64; }

 private:
  [[nodiscard]] std::uint64_t base(Rule rule, std::uint64_t instruction, const Track& track,
                                   const Trail& trail) const;
  [[nodiscard]] std::size_t place(Rule rule, std::uint64_t instruction, const Track& track) const;

  std::vector<std::uint64_t> recalled_;
};

}  // namespace urm
