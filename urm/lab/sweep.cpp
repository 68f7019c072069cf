#include "urm/lab/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>

#include <fmt/format.h>

#include "host/tasks.hpp"
#include "host/threads.hpp"
#include "urm/lab/excerpt.hpp"

namespace urm {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// Runs are sized for the second of these many rounds.
constexpr unsigned kLeastRounds = 3;
constexpr unsigned kUsualRounds = 5;
constexpr unsigned kMostRounds = 9;
constexpr double kLeastGuesses = 16;
// A run shorter than this is repeated within its sample.
constexpr double kShortestSample = 1e-3;
// Guesses at what tasks add to a slow check and to a squash. They only size the runs.
constexpr double kTaskSeconds = 1e-7;
constexpr double kSquashSeconds = 2e-6;

double real(std::uint64_t count) {
  return static_cast<double>(count);
}

double since(Clock::time_point start) {
  return Seconds(Clock::now() - start).count();
}

// Keeps `threads` busy for a moment, and returns the processor time that each second brought.
double cores_at_hand(unsigned threads) {
  constexpr double kMoment = 0.02;
  const std::clock_t used = std::clock();
  const Clock::time_point start = Clock::now();
  host::for_each_index(threads, [&](std::size_t /*thread*/) {
    while (since(start) < kMoment) {
    }
  });
  return static_cast<double>(std::clock() - used) / CLOCKS_PER_SEC / since(start);
}

class Sweeper {
 public:
  Sweeper(const Flow& flow, const SweepPlan& plan) : flow_(flow), plan_(plan) {}

  Sweep measure() {
    sweep_.threads = host::thread_count();
    count_guesses();
    const double allowed = Seconds(plan_.time).count();
    const double left = std::max(allowed - since(start_), allowed / 2);
    for (const std::chrono::nanoseconds cost : plan_.costs) {
      prepare(cost, left / plan_.repeats.value_or(kUsualRounds) / real(plan_.costs.size()));
    }
    for (double last = 0; wants_round(since(start_) + last < allowed);) {
      const Clock::time_point start = Clock::now();
      time_round();
      sweep_.cores += (cores_at_hand(sweep_.threads) - sweep_.cores) / sweep_.repeats;
      last = since(start);
    }
    for (Sweep::Contender& contender : sweep_.contenders) {
      conclude(contender);
    }
    return std::move(sweep_);
  }

 private:
  static RunOptions options(const Sweep::Contender* contender, std::chrono::nanoseconds cost = {}) {
    RunOptions chosen{.engine = Engine::sequential, .check_cost = cost};
    if (contender != nullptr) {
      chosen.engine = Engine::speculative;
      chosen.predictor = contender->predictor;
      chosen.depth = contender->depth;
    }
    return chosen;
  }

  void report(const std::string& stage, std::size_t done, std::size_t all) const {
    if (plan_.progress) {
      plan_.progress(stage, real(done) / real(all));
    }
  }

  void count_guesses() {
    for (const std::uint32_t depth : plan_.depths) {
      for (const std::string& predictor : plan_.predictors) {
        report("Counting guesses", sweep_.contenders.size(),
               plan_.depths.size() * plan_.predictors.size());
        Sweep::Contender contender{predictor, depth, {}, 0, {}, {}};
        RunOptions chosen = options(&contender);
        chosen.max_steps = plan_.max_steps;
        const Clock::time_point start = Clock::now();
        Outcome outcome = run_without_leaps(flow_, chosen, nullptr);
        sweep_.status = outcome.status;
        sweep_.steps = outcome.steps.get_ui();
        contender.seconds_per_step = since(start) / std::max(real(sweep_.steps), 1.0);
        contender.speculation = std::move(outcome.speculation);
        sweep_.contenders.push_back(std::move(contender));
      }
    }
  }

  // The steps on which every engine can be timed once at `cost`, within `seconds` in all.
  [[nodiscard]] std::uint64_t steps_within(std::chrono::nanoseconds cost, double seconds) const {
    const double guesses = real(sweep_.contenders.front().speculation.conditional);
    const bool slow = cost.count() > 0;
    const double checking = slow ? guesses * (Seconds(cost).count() + kTaskSeconds) : 0;
    double whole = checking;
    for (const Sweep::Contender& contender : sweep_.contenders) {
      whole += checking + contender.seconds_per_step * real(sweep_.steps) +
               (slow ? kSquashSeconds * real(contender.speculation.mispredicted) : 0);
    }
    const double part = std::max(seconds / whole, kLeastGuesses / std::max(guesses, 1.0));
    return part < 1 ? static_cast<std::uint64_t>(std::ceil(part * real(sweep_.steps)))
                    : sweep_.steps;
  }

  void prepare(std::chrono::nanoseconds cost, double seconds) {
    const Excerpt& excerpt =
        excerpts_.emplace_back(flow_, sweep_.steps, steps_within(cost, seconds));
    sweep_.baselines.push_back(
        {cost, excerpt.steps_before(), excerpt.steps(), excerpt.count({}, {}).conditional, {}});
    for (Sweep::Contender& contender : sweep_.contenders) {
      contender.trials.emplace_back();
    }
  }

  [[nodiscard]] bool wants_round(bool has_time) const {
    return plan_.repeats
               ? sweep_.repeats < *plan_.repeats
               : sweep_.repeats < kLeastRounds || (has_time && sweep_.repeats < kMostRounds);
  }

  static void sample(Timing& timing, const Excerpt& excerpt, const RunOptions& chosen) {
    const Clock::time_point start = Clock::now();
    double runs = 0;
    double seconds = 0;
    do {
      seconds += excerpt.seconds(chosen);
      ++runs;
    } while (since(start) < kShortestSample);
    seconds /= runs;
    std::vector<double>& samples = timing.samples;
    samples.insert(std::upper_bound(samples.begin(), samples.end(), seconds), seconds);
  }

  void time_round() {
    const std::string stage = fmt::format("Timing, round {}", ++sweep_.repeats);
    std::size_t done = 0;
    for (std::size_t column = 0; column < sweep_.baselines.size(); ++column) {
      Sweep::Baseline& baseline = sweep_.baselines[column];
      const Excerpt& excerpt = excerpts_[column];
      sample(baseline.timing, excerpt, options(nullptr, baseline.cost));
      // A worker that fell asleep meanwhile is slow to wake, which no contender should pay for.
      static_cast<void>(excerpt.seconds(options(&sweep_.contenders.back(), baseline.cost)));
      for (Sweep::Contender& contender : sweep_.contenders) {
        report(stage, done++, sweep_.baselines.size() * sweep_.contenders.size());
        sample(contender.trials[column].timing, excerpt, options(&contender, baseline.cost));
      }
    }
  }

  // A check takes longer than its cost by a look or two at the clock, so its time is measured.
  void ask_model(Sweep::Contender& contender, std::size_t column) {
    const Sweep::Baseline& baseline = sweep_.baselines[column];
    const double check = baseline.cost.count() == 0 || baseline.conditional == 0
                             ? 0
                             : baseline.timing.median() / real(baseline.conditional);
    const Processor processor{.check_latency = static_cast<std::uint64_t>(
                                  std::llround(check / contender.seconds_per_step)),
                              .check_units = sweep_.threads,
                              .squash_penalty = 0};
    const Excerpt::Counts counts = excerpts_[column].count(options(&contender), processor);
    Sweep::Trial& trial = contender.trials[column];
    trial.mispredicted = counts.mispredicted;
    trial.cycles = counts.cycles;
    trial.modelled_seconds = real(counts.cycles.speculating) * contender.seconds_per_step;
  }

  void conclude(Sweep::Contender& contender) {
    std::vector<Saving> savings;
    for (std::size_t column = 0; column < sweep_.baselines.size(); ++column) {
      const Sweep::Baseline& baseline = sweep_.baselines[column];
      Sweep::Trial& trial = contender.trials[column];
      ask_model(contender, column);
      trial.speedup = baseline.timing.median() / trial.timing.median();
      savings.push_back({static_cast<double>(baseline.cost.count()),
                         1e9 * (baseline.timing.median() - trial.timing.median()) /
                             std::max(real(baseline.steps), 1.0)});
    }
    // Without a check there is nothing to win, whatever the noise says.
    if (contender.speculation.conditional > 0) {
      contender.break_even = break_even(savings);
    }
  }

  const Flow& flow_;
  const SweepPlan& plan_;
  Clock::time_point start_ = Clock::now();
  Sweep sweep_{};
  std::vector<Excerpt> excerpts_;  // One for each cost.
};

}  // namespace

double Timing::median() const {
  return (samples[(samples.size() - 1) / 2] + samples[samples.size() / 2]) / 2;
}

double Timing::spread() const {
  return (samples.back() - samples.front()) / 2 / median();
}

std::optional<double> break_even(std::span<const Saving> savings) {
  std::size_t first_win = savings.size();
  while (first_win > 0 && savings[first_win - 1].saved > 0) {
    --first_win;
  }
  if (first_win == savings.size()) {
    return std::nullopt;
  }
  const Saving& win = savings[first_win];
  if (first_win == 0) {
    return win.cost;
  }
  const Saving& loss = savings[first_win - 1];
  return loss.cost + (win.cost - loss.cost) * -loss.saved / (win.saved - loss.saved);
}

Sweep sweep(const Flow& flow, const SweepPlan& plan) {
  Sweep result{};
  with_threads(plan.threads, [&] { result = Sweeper(flow, plan).measure(); });
  return result;
}

}  // namespace urm
