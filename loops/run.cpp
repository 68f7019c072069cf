// The engine and the searches take turns. A search that does not pay makes the engine's next turn
// longer, and is itself only a small fraction of that turn.
#include "loops/run.hpp"

#include <algorithm>

#include "loops/closed/search.hpp"
#include "loops/leap/finder.hpp"

namespace loops {
namespace {

using urm::Leaping, urm::Outcome, urm::RunOptions;
using Ending = urm::Status;

constexpr std::uint64_t kStepsBeforeLeaping = 1'000'000;
constexpr std::uint64_t kShortestTurn = std::uint64_t{1} << 18;
constexpr std::uint64_t kLeastCredit = std::uint64_t{1} << 18;
constexpr std::uint64_t kEagerCredit = std::uint64_t{1} << 22;

// What the searches cost is measured against the engine, whose speed depends on the kind of run.
struct Pace {
  std::uint64_t steps_per_unit;   // It takes so many in the time of a unit of the search for leaps.
  std::uint64_t work_per_credit;  // So much of its work earns that search one unit...
  std::uint64_t work_per_vector;  // ...and the search for a closed set one of its own.
  std::uint64_t least_turn;       // That it gets after a search which did not pay.
};
constexpr Pace kCertifiedPace{1, 48, 256, 2 * kShortestTurn};
constexpr Pace kSpeculativePace{1, 128, 256, 2 * kShortestTurn};
constexpr Pace kSequentialPace{8, 1024, 4096, 512 * kShortestTurn};

// While leaps pay many times over, the run can spare as much time again for a closed set; most of
// all at first. These are units of the search for leaps that earn one of that search.
constexpr std::uint64_t kManyTimes = 64;
constexpr std::uint64_t kUnitsPerVectorAtFirst = 12;
constexpr std::uint64_t kUnitsPerVector = 160;
constexpr std::uint64_t kVectorsAtFirst = 100'000'000;

class LeapingRun {
 public:
  LeapingRun(const Flow& flow, const RunOptions& options, Certifier* certifier, bool closes)
      : run_(flow, options, certifier),
        closes_(closes),
        pace_(certifier != nullptr                        ? kCertifiedPace
              : options.engine == urm::Engine::sequential ? kSequentialPace
                                                          : kSpeculativePace),
        finder_(run_, certifier, pace_.steps_per_unit),
        closed_(run_, certifier) {}

  // If it diverges, the outcome is where that was found out.
  Outcome to_the_end() {
    const bool eager = run_.options.leap == Leaping::on;
    std::uint64_t turn = kStepsBeforeLeaping;
    for (bool stepping = !eager; can_go_on(); stepping = !stepping) {
      if (stepping) {
        earned_ += run_.step(turn) / pace_.work_per_vector;
        continue;
      }
      search((eager ? kEagerCredit : kLeastCredit) + turn / pace_.work_per_credit);
      turn = finder_.has_paid() ? kShortestTurn
                                : std::clamp(2 * turn, pace_.least_turn, urm::kLongestTurn);
    }
    if (const auto& found = closed_.found()) {
      const auto& [steps, instruction, cells] = found->origin;
      return {Ending::diverges,
              steps,
              instruction,
              run_.machine.flow.store(cells),
              run_.engine->statistics(),
              steps == 0 ? 0 : finder_.leapt(),
              found->endless};
    }
    const auto& divergence = finder_.divergence();
    Outcome outcome =
        divergence ? run_.standing(Ending::diverges, run_.machine.block().entry) : run_.finish();
    outcome.leapt = finder_.leapt();
    if (divergence) {
      outcome.endless = divergence->endless;
    }
    return outcome;
  }

  // When an endless leap that was found had begun.
  [[nodiscard]] std::optional<Value> entered() const {
    return finder_.divergence() ? std::optional(finder_.divergence()->entered) : std::nullopt;
  }

 private:
  [[nodiscard]] bool can_go_on() const {
    return run_.can_go_on() && !finder_.divergence() && !closed_.found();
  }

  // The search for a closed set has its share of each while that the search for leaps takes.
  void search(std::uint64_t credit) {
    for (finder_.start(static_cast<std::int64_t>(credit)); finder_.has_credit() && can_go_on();) {
      const std::uint64_t searched = finder_.search();
      if (closes_ && can_go_on()) {
        const bool eager = run_.options.leap == Leaping::on;
        const bool spare = (eager || finder_.has_paid(kManyTimes)) && earned_ < kVectorsAtFirst;
        earned_ += searched / (spare ? kUnitsPerVectorAtFirst : kUnitsPerVector);
        closed_.go_on(earned_);
      }
    }
  }

  urm::Run run_;
  bool closes_;
  Pace pace_;
  Finder finder_;
  closed::Search closed_;
  std::uint64_t earned_ = 0;  // By the search for a closed set.
};

// An endless loop is found some time after it is entered: under `auto`, a million steps after. The
// summary shows the state on entering, which no one kept. So the way there is worked out by leaps.
void rewind_to_entry(const Flow& flow, const RunOptions& options, const Budget& clock,
                     Value entered, Outcome& outcome) {
  RunOptions leaping{.engine = urm::Engine::sequential,
                     .leap = Leaping::on,

                     .limits = options.limits,
                     .interrupt = options.interrupt};
  Outcome entry{Ending::step_limit, 0, 0, flow.store(flow.input()), {}};
  while (entered > 0) {
    leaping.max_steps = entered;
    leaping.timeout = clock.time_left();
    LeapingRun lead_in(flow, leaping, nullptr, false);
    Outcome reached = lead_in.to_the_end();
    const std::optional<Value> earlier = lead_in.entered();
    if (!earlier) {
      entry = std::move(reached);
      break;
    }
    entered = *earlier;
  }
  if (entry.status == Ending::step_limit) {
    outcome.steps = entry.steps;
    outcome.instruction = entry.instruction;
    outcome.registers = entry.registers;
    outcome.leapt = std::min(outcome.leapt, entry.leapt);
  }
}

}  // namespace

Outcome run(const Flow& flow, const RunOptions& options, Certifier* certifier) {
  if (options.leap == Leaping::off) {
    return run_without_leaps(flow, options, certifier);
  }
  const Budget clock(options.timeout, options.interrupt);
  LeapingRun whole(flow, options, certifier, !options.through_endless);
  Outcome outcome = whole.to_the_end();
  if (const std::optional<Value> entered = whole.entered()) {
    rewind_to_entry(flow, options, clock, *entered, outcome);
  }
  return outcome;
}

}  // namespace loops

urm::Outcome urm::run(const Program& program, const Store& input, const RunOptions& options) {
  const Flow flow(program, input);
  Outcome outcome;
  with_threads(options.threads, [&] { outcome = loops::run(flow, options, nullptr); });
  return outcome;
}
