#include "loops/leap/finder.hpp"

#include <algorithm>

#include "loops/explanation.hpp"
#include "urm/assertion.hpp"

namespace loops {
namespace {

// What things cost, in units of about a nanosecond.
constexpr std::uint64_t kBlockCost = 40;
constexpr std::uint64_t kMoveCost = 8;
constexpr std::uint64_t kRepeatCost = 10;
constexpr std::uint64_t kLookCost = 4;
constexpr std::uint64_t kSolverCost = 25;  // For each unit of its work.
constexpr std::uint64_t kProofCost = 60;   // For each cell and condition of a leap.

constexpr std::uint64_t kMostSavings = std::uint64_t{1} << 20;
constexpr std::int64_t kRoomForCredit = std::int64_t{1} << 24;
constexpr std::int64_t kLearningPerCredit = 8;
constexpr std::uint64_t kWhile = std::uint64_t{1} << 20;
constexpr std::ptrdiff_t kMostMultiples = 4;
constexpr std::size_t kHistoryBytes = std::size_t{8} << 20;
constexpr std::size_t kItemBytes = 64;
constexpr std::size_t kWaysInReport = 256;
constexpr std::uint64_t kInputGrowth = 4;

std::uint64_t bits(const Value& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2);
}

// Predictors see words, so a gap past one is cut down. It stays 0 only if it is 0.
std::int64_t gap_as_word(const Value& left, const Value& right) {
  const auto gap = static_cast<std::int64_t>(left.get_ui() - right.get_ui());
  return gap == 0 && left != right ? INT64_MAX : gap;
}

}  // namespace

Finder::Finder(urm::Run& run, Certifier* certifier, std::uint64_t steps_per_unit)
    : run_(run), certifier_(certifier), steps_per_unit_(steps_per_unit) {
  for (const Value& value : machine_.flow.input()) {
    input_bits_ += bits(value);
  }
}

void Finder::spend(std::uint64_t cost) {
  credit_ -= static_cast<std::int64_t>(cost);
  cost_.charge(cost);
}

std::uint64_t Finder::earnings(const Value& steps, std::uint64_t most) const {
  return steps < most * steps_per_unit_ ? steps.get_ui() / steps_per_unit_ : most;
}

void Finder::start(std::int64_t credit) {
  credit_ = credit;
  most_credit_ = credit + kRoomForCredit;
  for_learning_ = kLearningPerCredit * credit / static_cast<std::int64_t>(steps_per_unit_);
  cost_before_ = cost_.spent();
  history_bytes_ = kHistoryBytes;
  leapt_before_ = leapt_;
}

std::uint64_t Finder::search() {
  const std::uint64_t before = cost_.spent();
  for (unsigned count = 0;
       credit_ > 0 && cost_.spent() - before < kWhile && !divergence_ && machine_.can_go_on();
       ++count) {
    const bool slow = run_.options.check_cost.count() > 0 && machine_.block().exit == Exit::branch;
    if ((slow && !run_.watch.spin(machine_.steps > 0) && run_.watch.stops(0)) ||
        (count % 16 == 0 && run_.watch.stops(0))) {
      break;
    }
    if (history_bytes_ >= kHistoryBytes) {
      restart();
    }
    if (!leap_as_before() && !leap_anew()) {
      step();
    }
  }
  report_ways();
  return cost_.spent() - before;
}

void Finder::restart() {
  if (history_.loop_bytes() > kHistoryBytes / 8) {
    history_.forget_loops();
    repertoire_ = {};
  }
  history_.restart(machine_.cells);
  patience_.clear();
  history_bytes_ = 0;
}

void Finder::step() {
  const Block& block = machine_.block();
  urm::perform(block.moves, machine_.cells);
  std::uint8_t way = 0;
  if (block.exit == Exit::branch) {
    const std::int64_t gap = gap_as_word(machine_.cells[block.left], machine_.cells[block.right]);
    run_.engine->guess_alone(block, gap);
    way = gap == 0 ? 1 : 0;
  }
  history_.add_block(machine_.next, way);
  history_bytes_ += kItemBytes;
  machine_.steps += block.steps;
  machine_.next = block.next[way];
  spend(kBlockCost + kMoveCost * block.moves.size());
  ways_.push_back(way);
  // So that no lemma nests more locks than the depth allows.
  const bool speculative = run_.options.engine == urm::Engine::speculative;
  if (ways_.size() >=
      (speculative ? std::min<std::size_t>(run_.options.depth, kWaysInReport) : kWaysInReport)) {
    report_ways();
  }
}

void Finder::report_ways() {
  if (certifier_ != nullptr && !ways_.empty()) {
    certifier_->retire({ways_});
  }
  ways_.clear();
}

bool Finder::leap_as_before() {
  for (auto& [loop, patience, savings] : repertoire_.at(machine_.next)) {
    Budget looking;
    const bool likely = history_.goes_on_with(history_.round(loop), looking);
    spend(kLookCost * looking.spent());
    if (!likely || !patience.allows()) {
      continue;
    }
    const std::uint64_t before = cost_.spent();
    if (const Leap* const leap = solve(history_.round(loop))) {
      patience = {};
      savings = std::min(kMostSavings, savings + earnings(leap->steps, kMostSavings));
      take(*leap, loop);
      return true;
    }
    savings -= std::min(savings, cost_.spent() - before);
    if (savings == 0) {
      patience.fail();
    }
  }
  return false;
}

// A sequence may repeat sooner than its values become linear, so a few multiples of it are tried.
bool Finder::leap_anew() {
  const std::vector<History::Repeat>& repeats = history_.repeats();
  for (auto first = repeats.begin(), end = first; first != repeats.end(); first = end) {
    end = std::find_if(first, repeats.end(),
                       [&](const auto& each) { return each.kin != first->kin; });
    spend(kRepeatCost);
    Patience& patience = patience_[first->kin];
    if (!patience.allows()) {
      continue;
    }
    for (auto each = first; each != first + std::min(end - first, kMostMultiples); ++each) {
      const std::int64_t before = credit_;
      if (const Leap* const leap = solve(history_.last(each->period))) {
        const std::int64_t refund = std::min(before - credit_, for_learning_);
        for_learning_ -= refund;
        credit_ += refund;
        patience = {};
        const Item loop = history_.loop_of(history_.last(each->period));
        repertoire_.add(machine_.next, loop);
        take(*leap, loop);
        return true;
      }
    }
    patience.fail();
    history_bytes_ += kItemBytes;
  }
  return false;
}

const Leap* Finder::solve(std::span<const Item> round) {
  if (machine_.max_steps) {
    steps_left_ = *machine_.max_steps - machine_.steps;
  }
  const std::uint64_t before = solving_.spent();
  Leap* const leap =
      solver_.solve(round, machine_.cells, steps_left_, run_.options.through_endless);
  spend(kSolverCost * (solving_.spent() - before));
  if (leap == nullptr) {
    return nullptr;
  }
  leap->before = machine_.steps;
  return is_accepted(*leap) ? leap : nullptr;
}

// Once the certifier has said yes, the leap is part of the proof.
bool Finder::is_accepted(const Leap& leap) {
  // A round that is too long for a lemma must be linear. An endless one is explained by its nest.
  if (const bool fits = fits_a_lemma(leap.shape->round); !fits || leap.endless) {
    if (const std::optional<Nest> nest = nest_of(machine_.flow, leap);
        !nest || !(fits || nest->linear)) {
      return false;
    }
  }
  if (!leap.endless) {
    check_growth(leap.end);
  }
  report_ways();
  return certifier_ == nullptr || certifier_->leap(leap);
}

void Finder::take(const Leap& leap, Item loop) {
  if (leap.endless) {
    divergence_ = {explain(machine_.flow, Nest(machine_.flow, leap)),
                   machine_.steps - history_.steps_repeating(history_.round(loop))};
    return;
  }
  const Value& steps = leap.steps;
  URM_ASSERT(steps > 0 && (!steps_left_ || steps <= *steps_left_));
  URM_ASSERT(std::ranges::all_of(leap.end, [](const Value& each) { return each >= 0; }));
  spend(kProofCost * (machine_.cells.size() + leap.shape->conditions.size()));
  machine_.cells = leap.end;
  machine_.steps += steps;
  leapt_ += steps;
  history_.add_leap(loop, steps, machine_.cells);
  history_bytes_ += kItemBytes + std::min(bits(steps) / 8, kHistoryBytes / 256);
  credit_ =
      std::min(most_credit_, credit_ + static_cast<std::int64_t>(earnings(steps, kRoomForCredit)));
}

void Finder::check_growth(std::span<const Value> cells) const {
  const input::Limits& limits = run_.options.limits;
  for (const Value& value : cells) {
    if (bits(value) > limits.numeral_bits) {
      limits.refuse(&input::Limits::numeral_bits);
    }
    if (bits(value) > limits.growth_bits + kInputGrowth * input_bits_) {
      limits.refuse(&input::Limits::growth_bits);
    }
  }
}

}  // namespace loops
