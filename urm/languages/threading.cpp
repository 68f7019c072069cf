#include "urm/languages/threading.hpp"

#include <algorithm>
#include <deque>

#include "urm/languages/phrases.hpp"

namespace urm {
namespace {

constexpr std::uint64_t kLargestFlag = 3;
constexpr std::size_t kMostStates = 200;
constexpr std::size_t kMostThreaded = 100;  // Of fractions.

class Threader {
 public:
  Threader(const std::vector<Box>& fractions, const Box::Amounts& flags)
      : fractions_(fractions), first_(flags) {}

  // Returns false if there are too many states, or if `overflow` turns out to be no flag.
  bool explore() {
    state_of(first_, 0);
    for (std::size_t at = 0; at < states_.size(); ++at) {
      if (states_.size() > kMostStates || overflow) {
        return false;
      }
      const auto [flags, fraction] = states_[at];
      fraction < fractions_.size() ? add_attempt(at, flags, fraction) : add_halt(flags);
    }
    return !overflow;
  }

  std::vector<Box> boxes() {
    for (const auto& [box, state] : arrows_) {
      (box.second ? boxes_[box.first].otherwise : boxes_[box.first].next) = entries_[state];
    }
    return std::move(boxes_);
  }

  std::optional<std::uint64_t> overflow;

 private:
  // No fraction before `fraction` fits.
  std::size_t state_of(const Box::Amounts& flags, std::size_t fraction) {
    const auto lacks = [&](const auto& needed) {
      return flags.contains(needed.first) && flags.at(needed.first) < needed.second;
    };
    while (fraction < fractions_.size() && std::ranges::any_of(fractions_[fraction].takes, lacks)) {
      ++fraction;
    }
    const std::pair state(flags, fraction);
    const auto [known, added] = numbers_.emplace(state, states_.size());
    if (added) {
      states_.push_back(state);
    }
    return known->second;
  }

  // After a multiplication by `used`, an earlier fraction can fit only if that gave it something.
  [[nodiscard]] std::size_t first_after(std::size_t used) const {
    const auto is_given = [&](const auto& needed) {
      return fractions_[used].gives.contains(needed.first);
    };
    std::size_t first = 0;
    while (first < used && std::ranges::none_of(fractions_[first].takes, is_given)) {
      ++first;
    }
    return first;
  }

  // The first of its two boxes does nothing. A fraction that repeats goes back to the second, and
  // so is a loop of its own within any that goes back to the first.
  void add_attempt(std::size_t state, const Box::Amounts& before, std::size_t fraction) {
    Box box = fractions_[fraction];
    const std::size_t at = boxes_.size() + 1;
    entries_.push_back(at - 1);
    boxes_.push_back({.kind = Box::Kind::go,
                      .next = at,
                      .silent = true,
                      .line = box.line,
                      .labels = box.labels,
                      .written = box.written});
    Box::Amounts flags = before;
    for (auto& [prime, exponent] : flags) {
      exponent = exponent + box.gives[prime] - box.takes[prime];
      overflow = exponent > kLargestFlag ? prime : overflow;
      box.gives.erase(prime);
      box.takes.erase(prime);
    }
    box.next = box.otherwise = at;
    if (const std::size_t next = state_of(flags, first_after(fraction)); next != state) {
      arrows_.push_back({{at, false}, next});
    }
    if (!box.takes.empty()) {
      arrows_.push_back({{at, true}, state_of(before, fraction + 1)});
    }
    boxes_.push_back(std::move(box));
  }

  void add_halt(const Box::Amounts& flags) {
    entries_.push_back(boxes_.size());
    Box last{.line = fractions_.back().line,
             .labels = fractions_.back().labels,
             .written = fractions_.back().written};
    for (const auto& [prime, exponent] : flags) {
      Box& box = boxes_.emplace_back(last);
      box.kind = Box::Kind::assign;
      box.next = boxes_.size();
      box.variable = exponent_of(prime);
      box.formula = constant(exponent);
      box.silent = true;
    }
    boxes_.push_back(std::move(last));
  }

  const std::vector<Box>& fractions_;
  Box::Amounts first_;
  std::deque<std::pair<Box::Amounts, std::size_t>> states_;  // They stay put while more are added.
  std::map<std::pair<Box::Amounts, std::size_t>, std::size_t> numbers_;
  std::vector<Box> boxes_;
  std::vector<std::size_t> entries_;  // The first box of each state.
  // From a box's `next`, or if true its `otherwise`, to a state.
  std::vector<std::pair<std::pair<std::size_t, bool>, std::size_t>> arrows_;
};

}  // namespace

std::vector<Box> threaded(const Translation& source, const Inputs& inputs) {
  const std::vector<Box>& fractions = source.chart.boxes;
  Box::Amounts flags;
  for (const Variable& each : source.variables) {
    const Value first = held_in(inputs.numbers, each.gap);
    if (!inputs.letters.contains(each.gap.high) && first <= kLargestFlag) {
      flags[Value(each.name.substr(1), 10).get_ui()] = first.get_ui();
    }
  }
  while (fractions.size() <= kMostThreaded && flags.size() <= kMostThreaded) {
    Threader threader(fractions, flags);
    if (threader.explore()) {
      return threader.boxes();
    }
    if (flags.empty()) {
      break;
    }
    flags.erase(threader.overflow.value_or(flags.begin()->first));
  }
  return fractions;
}

}  // namespace urm
