#include "urm/predictors/gap_rules.hpp"

namespace urm {
namespace {

// A score loses an eighth with each gap and gains this for a hit, so it stays within a byte.
constexpr unsigned kHit = 31;
// A rule with this score keeps its offset through a miss.
constexpr unsigned kProven = 150;
constexpr unsigned kSettled = 240;

constexpr std::size_t number(Rule rule) {
  return static_cast<std::size_t>(rule);
}

}  // namespace

GapRules::Learnt GapRules::untaught(const Track& track) {
  Learnt learnt;
  learnt.best = track.gap == 0 ? Rule::restart : Rule::last;
  learnt.offsets[number(Rule::last)] = track.steady() ? track.stride : track.change;
  learnt.offset = learnt.offsets[number(learnt.best)];
  return learnt;
}

std::size_t GapRules::place(Rule rule, std::uint64_t instruction, const Track& track) const {
  const std::uint64_t before = rule == Rule::after_two     ? low_bits(track.gaps, 16)
                               : rule == Rule::after_eight ? track.gaps
                                                           : low_bits(track.restarts, 32);
  return mix(instruction * kRules + number(rule), before) & (recalled_.size() - 1);
}

std::uint64_t GapRules::base(Rule rule, std::uint64_t instruction, const Track& track,
                             const Trail& trail) const {
  switch (rule) {
    case Rule::last:
      return track.gap;
    case Rule::restart:
      return track.restart;
    case Rule::start:
      return track.start;
    case Rule::zero:
      return 0;
    case Rule::ended:
      return trail.ended;
    case Rule::ended_negated:
      return -trail.ended;
    case Rule::ended_before:
      return trail.ended_before;
    case Rule::ended_before_negated:
      return -trail.ended_before;
    case Rule::neighbour:
      return trail.gap;
    case Rule::neighbour_negated:
      return -trail.gap;
    default:
      return recalled_[place(rule, instruction, track)];
  }
}

void GapRules::train(Learnt& learnt, std::uint64_t instruction, const Track& track,
                     const Trail& trail, std::uint64_t gap) {
  std::size_t best = 0;
#pragma GCC unroll 16
  for (std::size_t index = 0; index < kRules; ++index) {
    const auto rule = static_cast<Rule>(index);
    std::uint8_t& score = learnt.scores[index];
    bool hit = false;
    if (index < kOffsets) {
      const std::uint64_t offset = gap - base(rule, instruction, track, trail);
      hit = offset == learnt.offsets[index];
      learnt.offsets[index] = score < kProven ? offset : learnt.offsets[index];
    } else {
      std::uint64_t& recalled = recalled_[place(rule, instruction, track)];
      hit = recalled == gap;
      recalled = gap;
    }
    score = static_cast<std::uint8_t>(score - (score + 7U) / 8 + (hit ? kHit : 0));
    best = score > learnt.scores[best] ? index : best;
  }
  // With nothing to go by, keep the rule that suits the context.
  if (learnt.scores[best] == 0) {
    best = number(learnt.best);
  }
  learnt.best = static_cast<Rule>(best);
  learnt.offset = best < kOffsets ? learnt.offsets[best] : 0;
  learnt.settled = learnt.scores[best] >= kSettled;
}

}  // namespace urm
